package detect

import (
	"context"
	"crypto/sha256"
	"fmt"
	"io"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"cacah/internal/atomicfile"
	"cacah/internal/fault"
)

// PublishedAt is where Megvii offers the YOLOX models.
const PublishedAt = "https://github.com/Megvii-BaseDetection/YOLOX/releases/download/0.1.1rc0"

// Published is a model that can be downloaded.
type Published struct {
	Name   string
	Bytes  int64
	Input  int // pixels a side
	SHA256 string
}

// Catalogue lists the published models: YOLOX, trained on COCO, under the Apache 2.0 licence.
var Catalogue = []Published{
	{"yolox_nano", 3_659_407, 416, "c789161ed43c8269fcd4e67c67eeeb4e80c622da2eb296a20bc6007bd18a0b7d"},
	{"yolox_tiny", 20_219_662, 416, "427cc366d34e27ff7a03e2899b5e3671425c262ea2291f88bb942bc1cc70b0f7"},
	{"yolox_s", 35_858_002, 640, "c5c2d13e59ae883e6af3b45daea64af4833a4951c92d116ec270d9ddbe998063"},
}

// Lookup finds a published model by its name, with or without ".onnx".
func Lookup(name string) (Published, bool) {
	i := slices.IndexFunc(Catalogue, func(p Published) bool { return p.Name == strings.TrimSuffix(name, ".onnx") })
	if i < 0 {
		return Published{}, false
	}
	return Catalogue[i], true
}

// Path is where the model is kept: in $CACAH_MODELS, or else in cacah/models under the user's cache folder.
func (p Published) Path() (string, error) {
	folder := os.Getenv("CACAH_MODELS")
	if folder == "" {
		cache, err := os.UserCacheDir()
		if err != nil {
			return "", fault.Input("no folder for models (%w); set CACAH_MODELS to one", err)
		}
		folder = filepath.Join(cache, "cacah", "models")
	}
	return filepath.Join(folder, p.Name+".onnx"), nil
}

// Check returns nil if the model is in its place and whole.
func (p Published) Check() error {
	path, err := p.Path()
	if err != nil {
		return err
	}
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	return p.copyChecked(io.Discard, file)
}

// Download fetches the model from the folder at that address. Only a file with the right checksum is kept.
func (p Published) Download(ctx context.Context, from string) error {
	path, err := p.Path()
	if err != nil {
		return err
	}
	if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
		return err
	}
	address := strings.TrimSuffix(from, "/") + "/" + filepath.Base(path)
	if err := atomicfile.Write(path, func(w io.Writer) error { return p.fetch(ctx, address, w) }); err != nil {
		return fmt.Errorf("%w\nOn any machine, fetch %s\nand save it here as %s\nIts SHA-256 is %s", err, address, path, p.SHA256)
	}
	return nil
}

func (p Published) fetch(ctx context.Context, address string, w io.Writer) error {
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, address, nil)
	if err != nil {
		return err
	}
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		return err
	}
	defer response.Body.Close()
	if response.StatusCode != http.StatusOK {
		return fmt.Errorf("the server answered %s", response.Status)
	}
	return p.copyChecked(w, response.Body)
}

func (p Published) copyChecked(w io.Writer, r io.Reader) error {
	digest := sha256.New()
	if _, err := io.Copy(io.MultiWriter(w, digest), io.LimitReader(r, p.Bytes+1)); err != nil {
		return err
	}
	if fmt.Sprintf("%x", digest.Sum(nil)) != p.SHA256 {
		return fmt.Errorf("the checksum is not that of the published %s", p.Name)
	}
	return nil
}

// locate turns the name of a published model into its path, unless a file has that name.
func locate(name string) (string, error) {
	published, ok := Lookup(name)
	if _, err := os.Stat(name); err == nil || !ok {
		return name, nil
	}
	if err := published.Check(); err != nil {
		return "", fault.Input(`%s: %w; run "cacah models get %s"`, name, err, published.Name)
	}
	return published.Path()
}
