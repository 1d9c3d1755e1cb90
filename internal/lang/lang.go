// Package lang chooses the language of pages and reports.
package lang

import (
	"cmp"
	"fmt"
	"os"
	"strings"
)

// Language is an ISO 639-1 code. A pointer to one serves as the value of a command-line flag.
type Language string

// The languages that cacah speaks.
const (
	English    Language = "en"
	Indonesian Language = "id"
)

// FromLocale is Indonesian if the user's locale is, and otherwise English.
func FromLocale() Language {
	locale := cmp.Or(os.Getenv("LC_ALL"), os.Getenv("LC_MESSAGES"), os.Getenv("LANG"))
	// As in gettext, LANGUAGE lists preferences that go before the locale.
	for _, name := range append(strings.Split(os.Getenv("LANGUAGE"), ":"), locale) {
		if language, err := Parse(name); err == nil {
			return language
		}
	}
	return English
}

// Parse reads a language's code or name, or a locale such as id_ID.UTF-8.
func Parse(name string) (Language, error) {
	code := strings.ToLower(strings.TrimSpace(name))
	if end := strings.IndexAny(code, "_-.@"); end >= 0 {
		code = code[:end]
	}
	switch code {
	case "en", "english", "inggris":
		return English, nil
	case "id", "in", "indonesian", "indonesia": // "in" is the code's older form
		return Indonesian, nil
	}
	return "", fmt.Errorf("%q is not a language of cacah; use en or id", name)
}

// Pick returns the text in this language.
func (l Language) Pick(english, indonesian string) string {
	if l == Indonesian {
		return indonesian
	}
	return english
}

func (l Language) String() string { return string(l) }

// Type names the flag's value in the help text.
func (Language) Type() string { return "en|id" }

// Set takes the flag's value.
func (l *Language) Set(name string) (err error) {
	*l, err = Parse(name)
	return err
}
