package store

import (
	"bufio"
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"io/fs"
	"iter"
	"os"
	"path/filepath"

	"cacah/counter"
	"cacah/internal/atomicfile"
	"cacah/internal/fault"
)

const (
	signature = "cacah detections"
	version   = 1
	maxBlock  = 256 << 20
)

var (
	checksums = crc32.MakeTable(crc32.Castagnoli)
	errTorn   = errors.New("a block is torn or damaged")
)

// File is the path at which one recording's detections are stored.
type File string

// At names the file in a folder for a recording's Identity.
func At(folder, identity string) File { return File(filepath.Join(folder, identity+".det")) }

// Contents reads as far as the file is sound. It returns nil if there is no file, or no sound header in it.
func (f File) Contents() (*Contents, error) {
	var contents *Contents
	for block, err := range f.blocks() {
		if errors.Is(err, errTorn) || errors.Is(err, fs.ErrNotExist) {
			break
		} else if err != nil {
			return nil, err
		}
		if contents == nil {
			contents = &Contents{bytes: int64(len(signature) + 1)}
			if json.Unmarshal(block, &contents.Header) != nil {
				return nil, nil
			}
		} else if notes, frames, _, err := splitChunk(block); err == nil {
			contents.add(notes, frames)
		} else {
			break
		}
		contents.bytes += int64(8 + len(block))
	}
	return contents, nil
}

// Chunks yields every chunk in order.
func (f File) Chunks() iter.Seq2[Chunk, error] {
	return func(yield func(Chunk, error) bool) {
		header := true
		for block, err := range f.blocks() {
			var chunk Chunk
			if err == nil && header {
				header = false
				continue
			} else if err == nil {
				chunk, err = decodeChunk(block)
			}
			if err != nil {
				yield(Chunk{}, fmt.Errorf("%s: the stored detections cannot be read (%w); count the recordings again", f, err))
				return
			}
			if !yield(chunk, nil) {
				return
			}
		}
	}
}

// Frames yields every frame in order.
func (f File) Frames() iter.Seq2[counter.Frame, error] {
	return func(yield func(counter.Frame, error) bool) {
		for chunk, err := range f.Chunks() {
			if err != nil {
				yield(counter.Frame{}, err)
				return
			}
			for _, frame := range chunk.Frames {
				if !yield(frame, nil) {
					return
				}
			}
		}
	}
}

// blocks yields each block's payload, which is valid until the next.
func (f File) blocks() iter.Seq2[[]byte, error] {
	return func(yield func([]byte, error) bool) {
		file, err := os.Open(string(f))
		if err != nil {
			yield(nil, err)
			return
		}
		defer file.Close()
		input := bufio.NewReader(file)
		var block []byte
		for err = f.readSignature(input); err == nil; {
			if block, err = readBlock(input, block); err == nil && !yield(block, nil) {
				return
			}
		}
		if !errors.Is(err, io.EOF) {
			yield(nil, err)
		}
	}
}

func (f File) readSignature(input io.Reader) error {
	found := make([]byte, len(signature)+1)
	if _, err := io.ReadFull(input, found); err != nil || string(found[:len(signature)]) != signature {
		return errTorn
	}
	if found[len(signature)] > version {
		return fault.Input("%s: a newer cacah wrote this file; update cacah, or count into another folder", f)
	}
	return nil
}

func readBlock(input io.Reader, buffer []byte) ([]byte, error) {
	var frame [8]byte
	if _, err := io.ReadFull(input, frame[:]); err == io.ErrUnexpectedEOF {
		return nil, errTorn
	} else if err != nil {
		return nil, err
	}
	length := binary.LittleEndian.Uint32(frame[:])
	if length == 0 || length > maxBlock {
		return nil, errTorn
	}
	buffer = append(buffer[:0], make([]byte, length)...)
	if _, err := io.ReadFull(input, buffer); err != nil || crc32.Checksum(buffer, checksums) != binary.LittleEndian.Uint32(frame[4:]) {
		return nil, errTorn
	}
	return buffer, nil
}

func writeBlock(w io.Writer, payload []byte) error {
	block := binary.LittleEndian.AppendUint32(nil, uint32(len(payload)))
	block = binary.LittleEndian.AppendUint32(block, crc32.Checksum(payload, checksums))
	_, err := w.Write(append(block, payload...))
	return err
}

// Replace writes the file anew, whole or not at all. chunks may be nil, to be appended later.
func (f File) Replace(header Header, chunks iter.Seq2[Chunk, error]) error {
	var cause error
	err := atomicfile.Write(string(f), func(w io.Writer) error {
		description, err := json.Marshal(header)
		if err != nil {
			return err
		}
		if _, err := w.Write(append([]byte(signature), version)); err != nil {
			return err
		}
		if err := writeBlock(w, description); err != nil || chunks == nil {
			return err
		}
		for chunk, err := range chunks {
			if cause = err; err == nil {
				err = writeChunk(w, chunk)
			}
			if err != nil {
				return err
			}
		}
		return nil
	})
	if cause != nil { // the writing is not to blame
		return cause
	}
	return err
}

// Append adds chunks after the sound part of the file, which contents describes.
func (f File) Append(contents *Contents, chunks iter.Seq2[Chunk, error]) error {
	unwritable := func(err error) error { return fmt.Errorf("the detections cannot be stored: %w", err) }
	file, err := os.OpenFile(string(f), os.O_WRONLY|os.O_APPEND, 0)
	if err != nil {
		return unwritable(err)
	}
	defer file.Close()
	if err := file.Truncate(contents.bytes); err != nil {
		return unwritable(err)
	}
	for chunk, err := range chunks {
		if err != nil {
			return err
		}
		if err := writeChunk(file, chunk); err != nil {
			return unwritable(err)
		}
	}
	if err := file.Sync(); err != nil {
		return unwritable(err)
	}
	return nil
}

func writeChunk(w io.Writer, chunk Chunk) error {
	payload, err := encodeChunk(chunk)
	if err != nil {
		return err
	}
	return writeBlock(w, payload)
}
