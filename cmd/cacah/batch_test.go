package main

import (
	"cmp"
	"encoding/json"
	"net"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"cacah/internal/videotest"
)

func TestBatchsExitStatusesAndLogs(t *testing.T) {
	t.Setenv(databaseVariable, "")
	folder := t.TempDir()
	put := func(name, content string) error {
		return os.WriteFile(filepath.Join(folder, name), []byte(content), 0o666)
	}
	closed, err := net.Listen("tcp", "127.0.0.1:0")
	if err := cmp.Or(err,
		put("batch.yaml", "settle: 0s\ncameras: [{name: north, site: site.yaml, video: .}]"),
		put("site.yaml", "lines: [{name: stop, from: [60, 70], to: [260, 70], towards: [160, 40]}]"),
		put("20260302_070001.mp4", "no video"),
		videotest.Film(filepath.Join(folder, "20260302_070000.mp4"), 1, nil),
	); err != nil {
		t.Fatal(err)
	}
	_ = closed.Close()
	server := closed.Addr().String()
	for _, c := range []struct {
		line   string
		status int
		said   string
	}{
		{"status batch.yaml", 2, "there are no jobs here"},
		{"batch batch.yaml --runtime abacus", 2, "abacus"},
		{"batch batch.yaml", 3, "1 done, 1 failed"},
		{"batch batch.yaml", 0, "nothing to do"},
		{"status batch.yaml --json", 0, `"failed": 1`},
		{"worker", 2, "--database"},
		{"worker --database postgres://cacah:rahasia@" + server + "/cacah", 1, "database cacah on " + server},
		{"status --database postgres://cacah:rahasia%@" + server + "/cacah", 2, "address cannot be read"},
		{"status postgres://cacah:rahasia@" + server + "/cacah", 2, "goes after --database"},
	} {
		status, stdout, stderr := runProgram(t, folder, c.line+" --log-json -v")
		if said := stdout + stderr; status != c.status || !strings.Contains(said, c.said) || strings.Contains(said, "rahasia") {
			t.Errorf("cacah %s: exit status %d, want %d and %q:\n%s", c.line, status, c.status, c.said, said)
		}
		for line := range strings.Lines(stderr) {
			if !json.Valid([]byte(line)) {
				t.Errorf("cacah %s logged %q", c.line, line)
			}
		}
	}
}
