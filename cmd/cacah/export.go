package main

import (
	"cmp"
	"context"
	"crypto/sha256"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"cacah/analysis"
	"cacah/counter"
	"cacah/internal/config"
	"cacah/internal/exchange"
	"cacah/internal/fault"
	"cacah/internal/survey"
	"cacah/tracker"
)

// exporter writes a counted survey into a folder, and returns the files that it made.
type exporter func(ctx context.Context, s *survey.Survey, folder string) ([]string, error)

func init() {
	var edges exchange.Edges
	sumo := exportCommand("sumo", "Write turn counts for SUMO's routeSampler",
		func(_ context.Context, s *survey.Survey, folder string) ([]string, error) {
			path := filepath.Join(folder, "turn-counts.xml")
			warnings, err := exchange.WriteSUMO(path, s.Result, edges)
			logExportWarnings(warnings)
			return []string{path}, err
		})
	sumo.Flags().StringToStringVar(&edges.From, "from-edge", nil, "the SUMO edge of an entry line, as `LINE=EDGE`")
	sumo.Flags().StringToStringVar(&edges.To, "to-edge", nil, "the SUMO edge of an exit line, as `LINE=EDGE`")

	export := &cobra.Command{
		Use:   "export",
		Short: "Convert to and from the formats of other tools",
		Example: "  cacah export mot out\n  cacah export sumo out --from-edge stop=E0 --to-edge east=E1,south=E2\n" +
			"  cacah export site junction.otflow -o site.yaml",
		RunE: func(*cobra.Command, []string) error {
			return fault.Input(`name a format first: mot, ottrk, otanalytics, sumo or site, as in "cacah export mot OUT"`)
		},
	}
	export.AddCommand(
		exportCommand("mot", "Write tracks as MOT text", exportMOT),
		exportCommand("ottrk", "Write tracks for OpenTrafficCam, a file for each recording", exportOTTRK),
		exportCommand("otanalytics", "Write counts in the columns of OTAnalytics", exportOTCounts),
		sumo,
		exportSiteCommand(),
	)
	root.AddCommand(export)
}

func exportCommand(format, short string, write exporter) *cobra.Command {
	var folder string
	cmd := &cobra.Command{
		Use:   format + " OUT",
		Short: short,
		Long:  short + ". OUT is a folder that \"cacah count\" wrote.",
		Args:  cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			if info, err := os.Stat(folder); err == nil && !info.IsDir() {
				return fault.Input("%s: this is a file; give -o a folder", folder)
			}
			s, err := survey.Load(args[0])
			if err != nil {
				return err
			}
			paths, err := write(cmd.Context(), s, cmp.Or(folder, filepath.Join(args[0], "export")))
			if err != nil {
				return err
			}
			_, err = fmt.Fprintln(cmd.OutOrStdout(), strings.Join(paths, "\n"))
			return err
		},
	}
	cmd.Flags().StringVarP(&folder, "output", "o", "", "the `folder` to write to (default OUT/export)")
	return cmd
}

func exportOTCounts(_ context.Context, s *survey.Survey, folder string) ([]string, error) {
	path := filepath.Join(folder, "otanalytics-counts.csv")
	return []string{path}, exchange.WriteOTCounts(path, s.Result)
}

func exportMOT(ctx context.Context, s *survey.Survey, folder string) ([]string, error) {
	clips, tracks, err := clipsAndTracks(ctx, s)
	if err != nil {
		return nil, err
	}
	path, fps := filepath.Join(folder, "tracks.txt"), clips[0].FPS
	if err := spareInputs(s, path); err != nil {
		return nil, err
	}
	logger.Sugar().Infof("MOT text does not hold its frame rate, which is %g frames/s", fps)
	return []string{path}, exchange.WriteMOT(path, fps, exchange.Frames(tracks, fps, s.Run.Duration))
}

func exportOTTRK(ctx context.Context, s *survey.Survey, folder string) (paths []string, err error) {
	if s.Result.Site.Picture.Width == 0 {
		return nil, fault.Input("%s: the picture's size is unknown; add \"frame\" to the site file and count again", s.Folder)
	}
	clips, tracks, err := clipsAndTracks(ctx, s)
	if err != nil {
		return nil, err
	}
	for _, clip := range clips {
		stem := filepath.Join(folder, strings.TrimSuffix(clip.Name, filepath.Ext(clip.Name)))
		path := stem + ".ottrk"
		for n := 2; slices.Contains(paths, path); n++ { // memory cards repeat their names
			path = fmt.Sprintf("%s-%d.ottrk", stem, n)
		}
		if err := spareInputs(s, path); err != nil {
			return nil, err
		}
		if err := exchange.WriteOTTRK(path, clip, tracks); err != nil {
			return nil, err
		}
		paths = append(paths, path)
	}
	return paths, nil
}

// spareInputs refuses to replace a file that the survey was counted from.
func spareInputs(s *survey.Survey, path string) error {
	target, _ := os.Stat(path) // nil for a new file, which is the same as no other
	for _, in := range s.Run.Inputs {
		if input, err := os.Stat(in.Path); err == nil && os.SameFile(input, target) {
			return fault.Input("%s: the survey was counted from this file; give -o another folder", path)
		}
	}
	return nil
}

// clipsAndTracks follows a survey's vehicles again, and lists the recordings that they were seen in.
func clipsAndTracks(ctx context.Context, s *survey.Survey) (clips []exchange.Clip, tracks []tracker.Track, err error) {
	run := fmt.Sprintf("cacah-%.8x", sha256.Sum256(fmt.Append(nil, s.Run.Start.Unix(), s.Run.Inputs)))
	for _, in := range s.Run.Inputs {
		if in.Problem != "" {
			continue
		}
		clip := exchange.Clip{
			Name: filepath.Base(in.Path), Offset: in.Offset, Seconds: in.Seconds, FPS: in.FPS,
			Width: s.Result.Site.Picture.Width, Height: s.Result.Site.Picture.Height, Run: run,
		}
		if in.Imported { // OTAnalytics looks for a video of this name
			clip.Name = strings.TrimSuffix(clip.Name, filepath.Ext(clip.Name)) + ".mp4"
		}
		if !s.Run.Start.IsZero() {
			clip.Start = s.Run.Start.Add(time.Duration(in.Offset * float64(time.Second)))
		}
		clips = append(clips, clip)
	}
	if len(clips) == 0 {
		return nil, nil, fault.Input("%s: none of the survey's footage was readable, so it has no tracks", s.Folder)
	}
	if missing := s.Run.Duration - coveredSeconds(s.Result.Covered); missing >= 1 {
		logger.Sugar().Warnf("%.0f s of the survey have no usable video; in a file of tracks that looks like an empty road", missing)
	}
	return clips, tracks, s.Tracks(ctx, func(track tracker.Track) { tracks = append(tracks, track) })
}

func coveredSeconds(spans []counter.Span) (seconds float64) {
	for _, span := range spans {
		seconds += span.Seconds()
	}
	return seconds
}

func exportSiteCommand() *cobra.Command {
	var path string
	cmd := &cobra.Command{
		Use:   "site FILE.otflow",
		Short: "Start a site file from the sections and flows of OTAnalytics",
		Args:  cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			if _, err := os.Lstat(path); err == nil {
				return fault.Input("%s: this exists already; give -o a new file name", path)
			}
			site, warnings, err := exchange.ReadOTFlow(args[0])
			if err != nil {
				return err
			}
			logExportWarnings(warnings)
			if err := config.SaveSite(path, site); err != nil {
				return err
			}
			_, err = fmt.Fprintln(cmd.OutOrStdout(), path)
			return err
		},
	}
	cmd.Flags().StringVarP(&path, "output", "o", "site.yaml", "the site `file` to create")
	return cmd
}

func logExportWarnings(warnings analysis.Warnings) {
	for _, warning := range warnings {
		logger.Warn(warning.String())
	}
}
