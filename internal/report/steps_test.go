package report

import (
	"encoding/json"
	"strings"
	"testing"

	"cacah/analysis/scenario"
	"cacah/internal/lang"
)

func TestARebuildingIsNamedByWhatIsBuilt(t *testing.T) {
	for kind, want := range map[string]string{"roundabout": "roundabout", "weaving": "weaving section"} {
		var step scenario.Step
		if err := json.Unmarshal([]byte(`{"rebuild": {"`+kind+`": {}}}`), &step); err != nil {
			t.Fatal(err)
		}
		if got := newWriter(lang.English).change(step); !strings.HasSuffix(got, want) {
			t.Errorf("got %q, want it to name a %s", got, want)
		}
	}
}
