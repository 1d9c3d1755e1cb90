// Package samples holds the rendered sample survey. Counting it takes minutes, so that is left to "make demo" and check.py.
package samples

import (
	"os"
	"testing"

	"cacah/internal/config"
)

func TestTheSiteFitsThePictureWithoutWarnings(t *testing.T) {
	file, err := config.LoadSite("site.yaml")
	if err != nil {
		t.Fatal(err)
	}
	site, err := file.Counter(640, 480)
	if err != nil {
		t.Fatal(err)
	}
	if warnings, err := site.Check(); err != nil || len(warnings) > 0 {
		t.Errorf("got %v, %v", warnings, err)
	}
}

func TestTheVideoIsSmallEnoughToShip(t *testing.T) {
	info, err := os.Stat("north.mp4")
	if err != nil {
		t.Fatal(err)
	}
	if info.Size() > 15e6 {
		t.Errorf("north.mp4 has %d bytes, and the limit is 15 MB", info.Size())
	}
}
