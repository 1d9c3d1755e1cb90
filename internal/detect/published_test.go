package detect

import (
	"crypto/sha256"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"strings"
	"testing"
)

func TestDownloadKeepsOnlyTheRightFile(t *testing.T) {
	folder := t.TempDir()
	t.Setenv("CACAH_MODELS", folder)
	const content = "the weights"
	model := Published{Name: "small", Bytes: int64(len(content)), SHA256: fmt.Sprintf("%x", sha256.Sum256([]byte(content)))}
	routes := http.NewServeMux()
	for path, body := range map[string]string{"good": content, "short": content[:4], "long": content + "!"} {
		routes.HandleFunc("/"+path+"/small.onnx", func(w http.ResponseWriter, _ *http.Request) { fmt.Fprint(w, body) })
	}
	server := httptest.NewServer(routes)
	defer server.Close()

	refused := func(from, cause string) {
		t.Helper()
		err := model.Download(t.Context(), from)
		for _, want := range []string{cause, from + "/small.onnx", folder, model.SHA256} {
			if err == nil || !strings.Contains(err.Error(), want) {
				t.Errorf("%s: got %v, want an error that says %q", from, err, want)
			}
		}
	}
	refused(server.URL+"/short", "checksum")
	refused(server.URL+"/long", "checksum")
	refused(server.URL+"/gone", "404")
	if left, _ := os.ReadDir(folder); len(left) != 0 {
		t.Errorf("failed downloads left %v", left)
	}
	if err := model.Download(t.Context(), server.URL+"/good/"); err != nil {
		t.Fatal(err)
	}
	server.Close()
	refused(server.URL+"/good", "refused")
	if err := model.Check(); err != nil {
		t.Errorf("a failed download harmed the earlier one: %v", err)
	}
}

func TestAModelNotYetDownloadedSaysHowToGetIt(t *testing.T) {
	t.Setenv("CACAH_MODELS", t.TempDir())
	if _, err := Open(Options{Path: "yolox_tiny"}); err == nil || !strings.Contains(err.Error(), "cacah models get yolox_tiny") {
		t.Errorf("got %v", err)
	}
}
