//go:build matprofile

package survey

import (
	"strings"
	"testing"

	"gocv.io/x/gocv"
)

func TestNoMatIsLeft(t *testing.T) {
	job := newJob(t, morning+marks, film)
	job.Annotate = true
	mustCount(t, job)
	if gocv.MatProfile.Count() > 0 {
		var makers strings.Builder
		_ = gocv.MatProfile.WriteTo(&makers, 1)
		t.Error(makers.String())
	}
}
