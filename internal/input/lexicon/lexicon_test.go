package lexicon

import (
	"io/fs"
	"os"
	"regexp"
	"strings"
	"testing"
)

func TestALanguageIsAFewLinesAtTheEnd(t *testing.T) {
	l := parse(source + `summaries = ru: итого
quantity headers = fi: maara
months = fi: tammikuu, helmikuu, maaliskuu, huhtikuu, toukokuu, kesäkuu, heinäkuu, elokuu, syyskuu,
  lokakuu, marraskuu, joulukuu
`)
	summaries := l.lists["summaries"]
	if !summaries.has["итого"] || !summaries.has["total"] || !summaries.initials["Итого"[0]] {
		t.Errorf("the summaries are %q", summaries.entries)
	}
	if quantities := l.lists["quantity headers"]; quantities.ranks["maara"] != len(quantities.entries) {
		t.Errorf("the new header does not rank last in %q", quantities.entries)
	}
	if !l.lists["beside a date"].has["maara"] {
		t.Error("a list that includes the quantities lacks the new one")
	}
	for name, want := range map[string]int{"kesä": 6, "joulukuu": 12, "marras": 11, "mar": 3, "ke": 0} {
		if got := l.months[name]; got != want {
			t.Errorf("%q is month %d, want %d", name, got, want)
		}
	}
}

func TestMonthsAreCutOnlyWhereThatIsSafe(t *testing.T) {
	for name, want := range map[string]int{"Sept.": 9, "jui": 6, "juil": 7, "MÄR": 3, "lis": 11, "list": 0, "ma": 0} {
		if got := Month(name); got != want {
			t.Errorf("%q is month %d, want %d", name, got, want)
		}
	}
	for _, name := range []string{"months", "months as they stand"} {
		if count := len(Entries(name)); count%12 != 0 {
			t.Errorf("%q has %d entries, so a language lacks a month", name, count)
		}
	}
}

// readersSource returns the code of the readers, without their tests.
func readersSource(t *testing.T) string {
	var all strings.Builder
	readers := os.DirFS("..")
	err := fs.WalkDir(readers, ".", func(path string, _ fs.DirEntry, err error) error {
		if err != nil || !strings.HasSuffix(path, ".go") || strings.HasSuffix(path, "_test.go") {
			return err
		}
		code, err := fs.ReadFile(readers, path)
		all.Write(code)
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return all.String()
}

func TestTheCodeAndTheTableHaveTheSameLists(t *testing.T) {
	code := readersSource(t)
	asked := regexp.MustCompile(`(?:(?:lexicon\.\w+|\.Named|IsNamed|hasStem|part)\(|headers", )"([^"]+)"[,)]`)
	for _, match := range asked.FindAllStringSubmatch(code, -1) {
		if Entries(match[1]) == nil {
			t.Errorf("the code asks for the list %q, which the table lacks", match[1])
		}
	}
	for _, match := range regexp.MustCompile(`@([a-z ]+)[,;\n]`).FindAllStringSubmatch(source, -1) {
		if Entries(match[1]) == nil {
			t.Errorf("the table includes the list %q, which it lacks", match[1])
		}
	}
	suffix := regexp.MustCompile(` (headers|phrases|never|policy|in a stock table|of a supplier)$`)
	for name, list := range known().lists {
		isUsed := strings.Contains(code, `"`+name+`"`) || strings.Contains(source, "@"+name) ||
			strings.Contains(code, `"`+suffix.ReplaceAllString(name, "")+`"`)
		if !isUsed {
			t.Errorf("no code asks for the list %q", name)
		}
		for _, entry := range list.entries {
			if entry != strings.ToLower(entry) {
				t.Errorf("%q in the list %q is not in lower case, and would never match", entry, name)
			}
		}
	}
}
