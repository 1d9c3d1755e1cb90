package store

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"io"
	"os"
)

// A large recording is told from others by its length and this many blocks of it.
const (
	sampleBlocks = 16
	sampleBytes  = 16 << 10
)

// Identity names a file by its content, so that stored detections survive a move or a new name.
// Unless whole is set it reads only samples, which suits video but not text that someone may edit.
func Identity(path string, whole bool) (string, error) {
	file, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer file.Close()
	info, err := file.Stat()
	if err != nil {
		return "", err
	}
	size := info.Size()
	parts := []io.Reader{io.NewSectionReader(file, 0, size)}
	if !whole && size > sampleBlocks*sampleBytes {
		parts = nil
		for i := range int64(sampleBlocks) {
			parts = append(parts, io.NewSectionReader(file, (size-sampleBytes)*i/(sampleBlocks-1), sampleBytes))
		}
	}
	digest := sha256.New()
	_, _ = fmt.Fprintln(digest, size)
	if _, err := io.Copy(digest, io.MultiReader(parts...)); err != nil {
		return "", err
	}
	return hex.EncodeToString(digest.Sum(nil)[:12]), nil
}
