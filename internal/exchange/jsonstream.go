package exchange

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
)

// Limits that stop a small packed file from unpacking without end.
const (
	maxJSONValue = 1 << 20 // bytes of one value that is read whole
	maxJSONBytes = 4 << 30
	maxJSONKeys  = 100 // of an object that is walked
)

// jsonStream walks a JSON document that is too large to hold in memory.
type jsonStream struct {
	decoder *json.Decoder
	text    io.Reader
	read    int64
}

func newJSONStream(text io.Reader) *jsonStream {
	s := &jsonStream{text: text}
	s.decoder = json.NewDecoder(s)
	return s
}

// Read feeds the decoder, which would otherwise buffer a value of any size.
func (s *jsonStream) Read(p []byte) (int, error) {
	switch {
	case s.read-s.decoder.InputOffset() > maxJSONValue:
		return 0, fmt.Errorf("one value is longer than the limit of %d MB", maxJSONValue>>20)
	case s.read > maxJSONBytes:
		return 0, fmt.Errorf("it unpacks to more than the limit of %d GB", maxJSONBytes>>30)
	}
	n, err := s.text.Read(p)
	s.read += int64(n)
	return n, err
}

func (s *jsonStream) value(target any) error { return plainly(s.decoder.Decode(target)) }

// object calls the reader of each key that has one, and skips the rest.
func (s *jsonStream) object(readers map[string]func() error) error {
	keys := 0
	return s.walk('{', func() error {
		token, err := s.decoder.Token()
		if err != nil {
			return plainly(err)
		}
		if keys++; keys > maxJSONKeys {
			return fmt.Errorf("an object has more than the limit of %d keys", maxJSONKeys)
		}
		key, _ := token.(string)
		if readers[key] == nil {
			return s.value(new(json.RawMessage))
		}
		if err := readers[key](); err != nil {
			return fmt.Errorf("%s: %w", key, err)
		}
		return nil
	})
}

func (s *jsonStream) array(element func() error) error { return s.walk('[', element) }

func (s *jsonStream) walk(opening json.Delim, member func() error) error {
	if token, err := s.decoder.Token(); err != nil {
		return plainly(err)
	} else if token != opening {
		return fmt.Errorf("%q is missing", opening)
	}
	for s.decoder.More() {
		if err := member(); err != nil {
			return err
		}
	}
	_, err := s.decoder.Token()
	return plainly(err)
}

// end reads on past the document, which is where bzip2 keeps its last checksum.
func (s *jsonStream) end() error {
	switch _, err := s.decoder.Token(); {
	case errors.Is(err, io.EOF):
		return nil
	case err == nil:
		return errors.New("more follows the end of the JSON")
	default:
		return plainly(err)
	}
}

// plainly rewords the decoder's errors, which speak of Go's types.
func plainly(err error) error {
	if mismatch, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		return fmt.Errorf("%q cannot be a JSON %.40s", mismatch.Field, mismatch.Value)
	}
	if _, ok := errors.AsType[*json.SyntaxError](err); ok {
		return fmt.Errorf("this is not JSON (%w)", err)
	}
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return errors.New("the file is cut short")
	}
	return err
}
