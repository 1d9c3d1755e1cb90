package lang

import "testing"

func TestFromLocale(t *testing.T) {
	for _, c := range []struct {
		language, all, lang string
		want                Language
	}{
		{"", "", "", English},
		{"", "", "id_ID.UTF-8", Indonesian},
		{"", "C", "id_ID.UTF-8", English},
		{"", "", "de_DE", English},
		{"jv:id:en", "", "en_US.UTF-8", Indonesian},
	} {
		t.Setenv("LANGUAGE", c.language)
		t.Setenv("LC_ALL", c.all)
		t.Setenv("LC_MESSAGES", "")
		t.Setenv("LANG", c.lang)
		if got := FromLocale(); got != c.want {
			t.Errorf("%+v gives %s", c, got)
		}
	}
}

func TestFlagTakesOnlyKnownLanguages(t *testing.T) {
	var language Language
	if err := language.Set("ID"); err != nil || language.Pick("line", "garis") != "garis" {
		t.Errorf("ID gives %q, %v", language, err)
	}
	if language.Set("fr") == nil {
		t.Error("fr was accepted")
	}
}
