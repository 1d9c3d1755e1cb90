package report

import (
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"cacah/analysis"
	"cacah/analysis/stream"
	"cacah/internal/lang"
)

// inspect shows every node of the Go files below root, without tests.
func inspect(t *testing.T, root string, visit func(where string, node ast.Node)) {
	t.Helper()
	files := token.NewFileSet()
	err := filepath.WalkDir(root, func(path string, entry fs.DirEntry, err error) error {
		if err == nil && path != root && entry.IsDir() && strings.HasPrefix(entry.Name(), ".") {
			return fs.SkipDir
		}
		if err != nil || !strings.HasSuffix(path, ".go") || strings.HasSuffix(path, "_test.go") {
			return err
		}
		file, err := parser.ParseFile(files, path, nil, parser.SkipObjectResolution)
		if err == nil {
			for node := range ast.Preorder(file) {
				visit(files.Position(node.Pos()).String(), node)
			}
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
}

// literal is the value of a string literal or a sum of them, and "" for any other expression.
func literal(e ast.Expr) string {
	switch e := e.(type) {
	case *ast.BasicLit:
		text, _ := strconv.Unquote(e.Value)
		return text
	case *ast.BinaryExpr:
		return literal(e.X) + literal(e.Y)
	}
	return ""
}

func called(node ast.Node) (name string, args []ast.Expr) {
	if call, ok := node.(*ast.CallExpr); ok {
		switch function := call.Fun.(type) {
		case *ast.SelectorExpr:
			return function.Sel.Name, call.Args
		case *ast.Ident:
			return function.Name, call.Args
		}
	}
	return "", nil
}

var (
	code        = regexp.MustCompile(`^[a-z][a-z0-9]*(_[a-z0-9]+)*$`)
	placeholder = regexp.MustCompile(`\{\w+\}`)
	verb        = regexp.MustCompile(`%.`)
)

// englishWarnings finds the templates of each code: in the calls that warn, and in maps from codes to templates.
func englishWarnings(t *testing.T) map[string][]string {
	found := map[string][]string{}
	for _, status := range []stream.Status{stream.TooFewPoints, stream.NoDensitySpread} {
		found[string(status)] = []string{"{count}"}
	}
	found[string(stream.NonDecreasing)] = []string{""}
	inspect(t, "../..", func(where string, node ast.Node) {
		if pair, ok := node.(*ast.KeyValueExpr); ok && !strings.Contains(where, "internal/report") {
			if key, text := literal(pair.Key), literal(pair.Value); code.MatchString(key) && placeholder.MatchString(text) && strings.HasSuffix(text, ".") != strings.HasSuffix(text, "?") {
				found[key] = append(found[key], text)
			}
		}
		name, args := called(node)
		if warns := name == "Add" || strings.HasPrefix(strings.ToLower(name), "warn"); warns && len(args) >= 3 && code.MatchString(literal(args[0])) {
			if text := literal(args[len(args)-2]); strings.Contains(text, " ") {
				found[literal(args[0])] = append(found[literal(args[0])], text)
			} else if found[literal(args[0])] == nil {
				found[literal(args[0])] = []string{}
			}
		}
	})
	return found
}

func TestEveryWarningHasItsIndonesianText(t *testing.T) {
	english := englishWarnings(t)
	for code, templates := range english {
		indonesian, translated := indonesianWarnings[code]
		if !translated {
			t.Errorf("add a line to indonesianWarnings in internal/report/indonesian.go, in Indonesian and with the same {values}:\n\t%q: %q,",
				code, strings.Join(templates, " | "))
		}
		for _, template := range templates {
			for _, value := range placeholder.FindAllString(indonesian, -1) {
				if !strings.Contains(template, value) {
					t.Errorf("internal/report/indonesian.go: %s quotes %s, which the English does not: %s", code, value, template)
				}
			}
			for _, value := range placeholder.FindAllString(template, -1) {
				if translated && !strings.Contains(indonesian, value) {
					t.Errorf("internal/report/indonesian.go: %s leaves out %s of: %s", code, value, template)
				}
			}
		}
	}
	for code := range indonesianWarnings {
		if english[code] == nil {
			t.Errorf("no warning has the code %q; remove its line from internal/report/indonesian.go", code)
		}
	}
}

func TestBothLanguagesTakeTheSameArguments(t *testing.T) {
	sentences := 0
	inspect(t, ".", func(where string, node ast.Node) {
		if name, args := called(node); name == "say" && len(args) >= 2 {
			verbs := func(e ast.Expr) []string {
				return slices.DeleteFunc(verb.FindAllString(literal(e), -1), func(v string) bool { return v == "%%" })
			}
			if sentences++; !slices.Equal(verbs(args[0]), verbs(args[1])) || len(verbs(args[0])) != len(args)-2 {
				t.Errorf("%s: %v and %v for %d arguments", where, verbs(args[0]), verbs(args[1]), len(args)-2)
			}
		}
	})
	if sentences == 0 {
		t.Error("no sentence was found")
	}
}

func TestEverySymbolIsExplained(t *testing.T) {
	inspect(t, ".", func(where string, node ast.Node) {
		if name, args := called(node); (name == "symbol" || name == "saturation") && len(args) > 1 && literal(args[0]) != "" {
			if s := symbols[literal(args[0])]; s.english == "" || s.indonesian == "" {
				t.Errorf("%s: %s is not among the symbols", where, literal(args[0]))
			}
		}
	})
}

func TestWarningsAsSentences(t *testing.T) {
	for _, c := range []struct {
		warning             analysis.Warning
		english, indonesian string
	}{
		{analysis.Warn("ds_above_limit", "", "DS is {DS}, above the limit of {limit}.", analysis.Values{"DS": 0.91234, "limit": 0.85}),
			"DS is 0.912, above the limit of 0.85.", "DS sebesar 0,912, di atas batas 0,85."},
		{analysis.Warn("weak_fit", "", "the fit is weak (r2 {r2_speed})", analysis.Values{"r2_speed": analysis.Defined(0.25)}),
			"The fit is weak (r2 0.25).", "Model hanya menjelaskan sedikit variasi kecepatan (r² 0,25)."},
		{analysis.Warn("turn_inferred", "", "{exit} is {turn}", analysis.Values{"exit": "left", "turn": "left"}),
			"left is left.", "Gerakan menuju left dianggap belok kiri menurut letak garis; pastikan dengan mengisi turn."},
		{analysis.Warn("from_a_later_version", "", "It stays.", nil), "It stays.", "It stays."},
	} {
		for language, want := range map[lang.Language]string{lang.English: c.english, lang.Indonesian: c.indonesian} {
			if got := newWriter(language).sentence(c.warning); got != want {
				t.Errorf("got %q, want %q", got, want)
			}
		}
	}
}

func TestWarningsTakeTheSymbolsOfTheEditionAndLeaveNames(t *testing.T) {
	warning := analysis.Warn("", "", "k gives {arm} a DS of 1 at 900 smp/h and {symbols}", analysis.Values{"arm": "RT 5", "symbols": "Fsf, So"})
	const want = "k gives RT 5 a DJ of 1 at 900 skr/h and FHS, S0."
	if got := newWriter(lang.English).under(analysis.PKJI2014).sentence(warning); got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestRepeatedWarningsAreGatheredAndNoneIsLost(t *testing.T) {
	var warnings analysis.Warnings
	warnings.Add("nqmax_fitted", "A", "Fitted.", nil)
	warnings.Add("nqmax_fitted", "B, morning", "Fitted.", nil)
	for i := range 10 {
		warnings.Add("ds_above_limit", "A", "DS is {DS}.", analysis.Values{"DS": 0.9 + float64(i)/100, "limit": 0.85})
	}
	warnings.Add("ds_above_limit", "Later, A", "DS is {DS}.", analysis.Values{"DS": 1.5, "limit": 0.85})
	w := newWriter(lang.Indonesian)
	w.section("")
	w.warn(warnings, "Later")
	got := w.doc.Warnings
	if len(got) != 2 || !strings.Contains(got[0].Text, "0,99") || got[0].Places != "A; 10 lagi yang serupa di report.xlsx" || got[1].Places != "A; B, pagi" {
		t.Errorf("got %q", got)
	}
	if rows := findTable(t, w.doc, "Semua peringatan").Rows; len(rows) != len(warnings) {
		t.Errorf("the workbook has %d warnings of %d", len(rows), len(warnings))
	}
}
