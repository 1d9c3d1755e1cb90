// Package report says what a survey or a study found, in English or Indonesian. Each table and figure is described
// once, and package document writes them as report.html, report.xlsx and the folder plots.
package report

import (
	"os"
	"path/filepath"
	"strings"

	"cacah/analysis/scenario"
	"cacah/internal/buildinfo"
	"cacah/internal/lang"
	"cacah/internal/report/document"
	"cacah/internal/study"
	"cacah/internal/survey"
)

// Page is the name of the report's page within a folder of results.
const Page = document.PageName

// Survey writes the report of one camera into its folder.
func Survey(s *survey.Survey, language lang.Language) error {
	return describeSurvey(s, language).Write(s.Folder)
}

// Study writes the report of a study, with those of its cameras within it, into a folder.
func Study(results *study.Results, folder string, language lang.Language) error {
	for _, c := range results.Cameras {
		// A review leaves a report in the camera's own folder, which must not fall behind the count.
		if _, err := os.Stat(filepath.Join(folder, c.Folder, Page)); err == nil && c.Survey != nil && filepath.IsLocal(c.Folder) {
			if err := Survey(c.Survey, language); err != nil {
				return err
			}
		}
	}
	return describeStudy(results, language).Write(folder)
}

func describeSurvey(s *survey.Survey, language lang.Language) *document.Document {
	w := newWriter(language)
	c := newCamera(w, s, "")
	w.doc.Title = w.Pick("Traffic survey", "Survei lalu lintas")
	// A site file that has a name of its own names the site.
	if site := strings.TrimSuffix(filepath.Base(s.Run.SiteFile), filepath.Ext(s.Run.SiteFile)); site != "site" && site != "." {
		w.doc.Title += ": " + site
	}
	w.doc.Subtitle = join(" · ", c.period(), "cacah "+buildinfo.Version())
	c.describe()
	c.streams()
	c.review()
	c.settings()
	w.warn(s.Run.Warnings)
	return w.doc
}

func describeStudy(r *study.Results, language lang.Language) *document.Document {
	w := newWriter(language).under(r.Edition)
	w.doc.Title, w.doc.Notes = r.Title, r.Notes
	w.doc.Subtitle = join(" · ", w.Pick("Capacity study", "Kajian kapasitas"), r.Edition.Title(), "cacah "+r.Program)
	s := chapters{w, r}
	var cameras []camera
	for _, one := range r.Cameras {
		if one.Survey != nil {
			cameras = append(cameras, newCamera(w, one.Survey, one.Name))
		}
	}
	// The findings open with what the study was for, although its sections follow the order of the work.
	s.findings()
	for _, c := range cameras {
		c.describe()
		c.review()
	}
	s.traffic()
	s.streams()
	s.capacity()
	s.comparisons()
	s.scenarios()
	s.advice()
	s.settings()
	for _, c := range cameras {
		c.settings()
	}
	w.warn(r.AllWarnings(), each(r.Scenarios, func(v scenario.Variant) string { return v.Name })...)
	return w.doc
}

// chapters writes the sections of a study.
type chapters struct {
	writer
	*study.Results
}
