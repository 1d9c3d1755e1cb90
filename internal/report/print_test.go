package report

import (
	"context"
	"path/filepath"
	"testing"
	"time"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/chromedp"

	"cacah/internal/lang"
	"cacah/internal/report/document"
)

// faults lists the tables that are wider than the page, and the labels that leave their figure or cover another.
const faults = `(() => {
	const found = [];
	for (const table of document.querySelectorAll("table, dl"))
		if (table.scrollWidth > document.body.clientWidth + 1) found.push("too wide: " + table.closest(".table").firstElementChild.textContent);
	for (const svg of document.querySelectorAll("svg")) {
		const frame = svg.getBoundingClientRect(), slack = 2, seen = [];
		for (const label of svg.querySelectorAll("text")) {
			const box = label.getBoundingClientRect(), where = label.textContent + " in " + svg.nextElementSibling.textContent;
			if (box.left < frame.left - slack || box.right > frame.right + slack || box.top < frame.top - slack || box.bottom > frame.bottom + slack)
				found.push("clipped: " + where);
			if (seen.some(o => Math.min(o.right, box.right) - Math.max(o.left, box.left) > slack && Math.min(o.bottom, box.bottom) - Math.max(o.top, box.top) > 2 * slack))
				found.push("overlaps: " + where);
			seen.push(box);
		}
	}
	return found;
})()`

func TestNothingIsClippedOnA4(t *testing.T) {
	const printedWidth = 695 // pixels in the 184 mm between the margins
	ctx, cancel := context.WithTimeout(t.Context(), 5*time.Minute)
	defer cancel()
	ctx, _ = chromedp.NewExecAllocator(ctx, append(chromedp.DefaultExecAllocatorOptions[:], chromedp.DisableGPU, chromedp.StartTimeout(2*time.Minute))...)
	ctx, stop := chromedp.NewContext(ctx)
	defer stop()
	if err := chromedp.Do(ctx, chromedp.EmulateViewport(printedWidth, 1000)); err != nil {
		t.Fatalf("Chromium does not start; install it (Debian: chromium): %v", err)
	}
	if _, err := chromedp.Call(ctx, emulation.SetEmulatedMedia, emulation.SetEmulatedMediaParams{Media: "print"}); err != nil {
		t.Fatal(err)
	}
	rare := run(t, "testdata/rare-forms.yaml")
	for name, doc := range map[string]*document.Document{
		"rare forms":        describeStudy(rare, lang.English),
		"formulir langka":   describeStudy(rare, lang.Indonesian),
		"survey":            describeSurvey(filmed(t, road(t, "Jalan Jenderal Sudirman, arah barat"), withGap...), lang.Indonesian),
		"field and a model": describeStudy(runExample(t, "yogyakarta"), lang.Indonesian),
	} {
		wantSound(t, doc)
		folder := t.TempDir()
		if err := doc.Write(folder); err != nil {
			t.Fatal(err)
		}
		if err := chromedp.Do(ctx, chromedp.Navigate("file://"+filepath.Join(folder, Page))); err != nil {
			t.Fatal(err)
		}
		if found, err := chromedp.Run(ctx, chromedp.Evaluate[[]string](faults)); err != nil || len(found) > 0 {
			t.Errorf("%s: %q, %v", name, found, err)
		}
	}
}
