package batch

import (
	"maps"
	"os"
	"slices"
	"time"

	"cacah/internal/config"
	"cacah/internal/survey"
	"cacah/internal/video"
)

// undated stands for the day of recordings that tell no time.
const undated = "undated"

// recording is a file that has been detected, or found unreadable.
type recording struct {
	path, stamp string
	outcome
}

// days holds, for each date, the stamps of its recordings by their paths.
type days map[string]map[string]string

// sortIntoDays gives each day the recordings that show part of it, and those just outside it, in which the vehicles
// of its first and last moments are followed. known are days that have results already.
func sortIntoDays(recordings []recording, known []string, c clock) days {
	sorted := days{}
	for _, day := range known {
		sorted[day] = map[string]string{}
	}
	// A second beyond midnight is the rounding of a clock, and makes no day.
	for _, r := range recordings {
		for _, day := range c.daysOf(r, -time.Second) {
			if sorted[day] == nil && r.Unreadable == "" {
				sorted[day] = map[string]string{}
			}
		}
	}
	for _, r := range recordings {
		margin := survey.Lead
		if r.Unreadable != "" {
			margin = 0
		}
		for _, day := range c.daysOf(r, margin) {
			if sorted[day] != nil {
				sorted[day][r.path] = r.stamp + r.Unreadable
			}
		}
	}
	return sorted
}

// clock tells when a camera's recordings start.
type clock struct {
	starts  map[string]time.Time // by path
	untimed string               // the day of all the others, which are counted as one survey
}

// clockOf goes by the files' names. If none has a time, it goes by the site's start, or else by their metadata.
func clockOf(recordings []recording, site config.Site) clock {
	zone := site.Location()
	named, created := map[string]time.Time{}, map[string]time.Time{}
	for _, r := range recordings {
		if start, found := video.StartInName(r.path, zone); found {
			named[r.path] = start.In(zone)
		} else if !r.Created.IsZero() {
			created[r.path] = survey.CreatedIn(video.Recording{Created: r.Created, WallClock: r.WallClock}, zone).In(zone)
		}
	}
	switch {
	case len(named) > 0:
		return clock{named, undated}
	case !site.Start.IsZero():
		return clock{nil, site.Start.Format(time.DateOnly)}
	default:
		return clock{created, undated}
	}
}

// daysOf lists the dates that a recording touches, when it is lengthened by a margin at both ends.
func (c clock) daysOf(r recording, margin time.Duration) (dates []string) {
	start, timed := c.starts[r.path]
	if !timed {
		return []string{c.untimed}
	}
	length := time.Duration(r.Seconds * float64(time.Second))
	margin = max(margin, -length/2)
	from, to := start.Add(-margin), start.Add(length+margin)
	day := time.Date(from.Year(), from.Month(), from.Day(), 0, 0, 0, 0, from.Location())
	for ; !day.After(to); day = day.AddDate(0, 0, 1) {
		dates = append(dates, day.Format(time.DateOnly))
	}
	return dates
}

// since lists the days in order, without those before a date.
func (d days) since(first time.Time) []string {
	return slices.DeleteFunc(slices.Sorted(maps.Keys(d)), func(day string) bool { return day < first.Format(time.DateOnly) })
}

// periodOf is zero for the undated recordings.
func periodOf(day string, zone *time.Location) survey.Period {
	midnight, err := time.ParseInLocation(time.DateOnly, day, zone)
	if err != nil {
		return survey.Period{}
	}
	return survey.Period{From: midnight, To: midnight.AddDate(0, 0, 1)}
}

// countedDays lists the days that have results, although their recordings may be long gone.
func countedDays(output, camera string) (counted []string) {
	entries, _ := os.ReadDir(cameraFolder(output, camera))
	for _, entry := range entries {
		t := task{Step: counting, Output: output, Name: camera, Subject: entry.Name()}
		if (t.Subject == undated || !periodOf(t.Subject, time.UTC).IsZero()) && t.stampOfResults() != "" {
			counted = append(counted, t.Subject)
		}
	}
	return counted
}
