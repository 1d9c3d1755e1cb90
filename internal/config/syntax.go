package config

import (
	"errors"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"

	"cacah/internal/spelling"
)

// parse gives the file's one YAML document, whose size is within the limits even with its aliases expanded.
func (f *File) parse(data []byte) (*yaml.Node, error) {
	text, err := spelling.Decode(data)
	if err != nil {
		return nil, f.Errorf("", "%w", err)
	}
	text = looksLikeSpace.ReplaceAllStringFunc(text, func(match string) string {
		return strings.ReplaceAll(match, "\u00a0", " ")
	})
	text = blankLine.ReplaceAllString(text, "$1")

	var document *yaml.Node
	for decoder := yaml.NewDecoder(strings.NewReader(text)); ; {
		next := new(yaml.Node)
		switch err := decoder.Decode(next); {
		case errors.Is(err, io.EOF) && document == nil:
			return nil, f.Errorf("", "the file holds no settings")
		case errors.Is(err, io.EOF):
			budget := maxValues
			return document, f.checkSize(document, 0, &budget)
		case err != nil:
			return nil, f.explain(err, strings.Split(text, "\n"))
		case len(next.Content) == 0 || isBlank(next.Content[0]):
		case document != nil:
			return nil, f.errorAt(next.Line, "", `a second document starts here; remove the "---"`)
		default:
			document = next
		}
	}
}

var (
	// Text pasted from a web page or a word processor has no-break spaces where YAML needs plain ones.
	looksLikeSpace = regexp.MustCompile(`(?m)(^|[-:,])[ \x{a0}]+|[ \x{a0}]+(#|$)`)
	// YAML refuses a tab even on a line that is blank or only a comment.
	blankLine = regexp.MustCompile(`(?m)^[ \t]*\t[ \t]*(#|$)`)

	parserError   = regexp.MustCompile(`(?s)^(?:yaml: )?(?:line (\d+): )?(.*)`)
	tabIndent     = regexp.MustCompile(`^[ -]*\t`)
	quotedWindows = regexp.MustCompile(`^[^#]*"[^"]*\\`)
	missingSpace  = regexp.MustCompile(`^[ -]*[A-Za-z_]\w+(:[^\s]|\s*=)`)
)

const backslashAdvice = `a backslash between double quotes starts an escape; put the path in single quotes, or write / for \`

// explain names the likely cause of a syntax error, which the parser gives only in its own terms.
func (f *File) explain(err error, lines []string) error {
	parts := parserError.FindStringSubmatch(err.Error())
	line, _ := strconv.Atoi(parts[1])
	problem := spelling.Clip(parts[2])
	if at := slices.IndexFunc(lines, tabIndent.MatchString); at >= 0 && at <= line+1 {
		return f.errorAt(at+1, "", "the line is indented with a tab, which YAML forbids; indent with spaces")
	}
	if at := slices.IndexFunc(lines, func(line string) bool { return strings.HasPrefix(line, "```") }); at >= 0 {
		return f.errorAt(at+1, "", "the backquotes were copied along with the settings; remove their lines")
	}
	if strings.Contains(problem, "escape") || strings.Contains(problem, "hexdecimal") {
		from := min(max(line-1, 0), len(lines))
		return f.errorAt(from+slices.IndexFunc(lines[from:], quotedWindows.MatchString)+1, "", "%s", backslashAdvice)
	}
	if at := slices.IndexFunc(lines, missingSpace.MatchString); at >= 0 && at <= line+1 {
		return f.errorAt(at+1, "", `write a setting as "key: value", with a colon and a space`)
	}
	return f.errorAt(line, "", "this is not valid YAML (%s); check the indentation, brackets and quotes from here on", problem)
}

// checkSize stops an alias that multiplies or contains itself before anything is built from it.
func (f *File) checkSize(node *yaml.Node, depth int, budget *int) error {
	const bytesPerValue = 64 // long text costs as much to check as many values
	node = resolve(node)
	if *budget -= 1 + len(node.Value)/bytesPerValue; *budget < 0 || depth > maxDepth {
		return f.errorAt(node.Line, "", "with its aliases expanded the file passes the limit of %d values or %d levels; "+
			"remove the aliases (*name) that repeat each other", maxValues, maxDepth)
	}
	for _, inner := range node.Content {
		if err := f.checkSize(inner, depth+1, budget); err != nil {
			return err
		}
	}
	return nil
}

func resolve(node *yaml.Node) *yaml.Node {
	if node.Kind == yaml.AliasNode {
		return node.Alias
	}
	return node
}

func isBlank(node *yaml.Node) bool {
	return node.Kind == yaml.ScalarNode && node.ShortTag() == "!!null"
}

// child is the value of a mapping's key, in any letter case, or nil.
func child(mapping *yaml.Node, key string) *yaml.Node {
	for i := 0; mapping.Kind == yaml.MappingNode && i < len(mapping.Content); i += 2 {
		if strings.EqualFold(mapping.Content[i].Value, key) {
			return mapping.Content[i+1]
		}
	}
	return nil
}
