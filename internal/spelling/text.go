// Package spelling reads text, numbers and times as people and their programs write them.
// What could mean two things is refused with the reason, never guessed.
package spelling

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

// ReadFile reads a file of at most limit bytes. Its errors leave the file's name to the caller.
func ReadFile(path string, limit int64) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, cause(err)
	}
	defer file.Close()
	data, err := io.ReadAll(io.LimitReader(file, limit+1))
	if int64(len(data)) > limit {
		return nil, fmt.Errorf("the file is larger than the limit of %d MB; check that it is the right file, or split it", limit>>20)
	}
	return data, cause(err)
}

func cause(err error) error {
	if failure, ok := errors.AsType[*fs.PathError](err); ok {
		return fmt.Errorf("%w; check the path", failure.Err)
	}
	return err
}

var lineEnds = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n", "\uFEFF", "")

// Decode turns UTF-8, UTF-16 or Windows-1252 into text with plain line ends and no byte-order mark.
func Decode(data []byte) (string, error) {
	saved := encodingOf(data)
	if saved == charmap.Windows1252 && foreignLine(data) > 0 && bytes.IndexByte(data, 0) < 0 {
		return "", fmt.Errorf("line %d has letters of an unknown or mixed encoding; save the file as UTF-8", foreignLine(data))
	}
	data, err := saved.NewDecoder().Bytes(data)
	if err != nil || bytes.IndexByte(data, 0) >= 0 {
		return "", errors.New("this is not text in UTF-8, UTF-16 or Windows-1252; save it as UTF-8 text")
	}
	return strings.TrimSuffix(lineEnds.Replace(string(data)), "\x1a"), nil // DOS programs end a file with Ctrl-Z
}

func encodingOf(data []byte) encoding.Encoding {
	switch {
	case len(data) >= 2 && (data[0] == 0xFF && data[1] == 0xFE || data[0] != 0 && data[1] == 0):
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case len(data) >= 2 && (data[0] == 0xFE && data[1] == 0xFF || data[0] == 0 && data[1] != 0):
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	case utf8.Valid(data) || bytes.HasPrefix(data, []byte("\uFEFF")):
		return encoding.Nop
	default:
		return charmap.Windows1252
	}
}

// foreignLine finds text that Windows-1252 would garble: UTF-8 among stray bytes, or whole words of another script.
func foreignLine(data []byte) int {
	const shortestWord = 3
	line, run := 1, 0
	for len(data) > 0 {
		_, size := utf8.DecodeRune(data)
		switch b := data[0]; {
		case b == '\n':
			line, run = line+1, 0
		case b < utf8.RuneSelf || b == 0x85 || b == 0xA0: // dots and no-break spaces do come in runs
			run = 0
		default:
			run++
		}
		if size > 1 || run >= shortestWord {
			return line
		}
		data = data[size:]
	}
	return 0
}

// Suggest is the remedy for a word that is not among the choices: the nearest one, or all of them if none is near.
func Suggest(word string, choices []string) string {
	const longestList = 30
	if len(choices) == 0 {
		return "there are none to choose from"
	}
	typed := []rune(strings.ToLower(Clip(word)))
	nearest, least := "", len(typed)/3+2
	for _, choice := range choices {
		lower := strings.ToLower(Clip(choice))
		distance := edits(typed, []rune(lower))
		if strings.HasPrefix(lower, string(typed)+"_") { // the unit was left off
			distance = 1
		}
		if distance < least && distance < len(typed) {
			nearest, least = choice, distance
		}
	}
	if nearest != "" {
		return fmt.Sprintf("did you mean %q?", nearest)
	}
	return "use one of: " + strings.Join(choices[:min(len(choices), longestList)], ", ")
}

// Clip shortens text that is too long to quote in a message.
func Clip(text string) string {
	if short := fmt.Sprintf("%.60s", text); len(short) < len(text) {
		return short + "…"
	}
	return text
}

// edits is the Levenshtein distance.
func edits(a, b []rune) int {
	row := make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range a {
		diagonal := row[0]
		row[0] = i + 1
		for j := range b {
			if a[i] != b[j] {
				diagonal++
			}
			diagonal, row[j+1] = row[j+1], min(diagonal, row[j]+1, row[j+1]+1)
		}
	}
	return row[len(b)]
}
