package database

import (
	"os"
	"runtime"
	"strings"
	"testing"
)

func TestAMistypedURLIsNotAFile(t *testing.T) {
	t.Chdir(t.TempDir())
	for address, want := range map[string]bool{
		"postgres://db/plans":    true,
		"postgres:/user:pw@db":   true,
		"postgres//user:pw@db":   true,
		"postgresql:plans":       true,
		"user:pw@db":             true,
		"user:pw@db:5432/plans":  true,
		"host=db password=pw":    true,
		"plans.db":               false,
		"postgres.db":            false,
		"postgres/plans.db":      false,
		"me@work/plans 10:30.db": false,
		`C:\me@work\plans.db`:    false,
	} {
		if IsServer(address) != want {
			t.Errorf("IsServer(%q) is not %v", address, want)
		}
	}
	if runtime.GOOS != "windows" {
		if err := os.WriteFile("user:pw@db", nil, 0o644); err != nil || IsServer("user:pw@db") {
			t.Errorf("a file that exists is taken for a server: %v", err)
		}
	}
}

func TestAPasswordMustHaveAClearEnd(t *testing.T) {
	for address, want := range map[string]bool{
		"postgres://user:p%40ss@db/plans":             true,
		"postgresql://db/plans":                       true,
		"postgres:///plans?host=/run/postgresql":      true,
		"postgres://db/plans?user=me@work&password=@": true,
		"postgres://user:p@ss@db/plans":               false,
		"postgres://user:p@s/s@db/plans":              false,
		"postgres://user:p@s/s?a=b@db/plans":          false,
		"postgres://user:12/34@db/plans":              false,
		"postgres://user:12#34@db/plans":              false,
		"postgres://db?password=p@ss":                 false,
		"postgres://db/plans&password=pass":           false,
		"postgres:/user:pass@db":                      false,
		"mysql://user:pass@db":                        false,
	} {
		if isUnambiguousURL(address) != want {
			t.Errorf("isUnambiguousURL(%q) is not %v", address, want)
		}
	}
}

func TestAnAddressWithoutItsPasswords(t *testing.T) {
	for text, want := range map[string]string{
		"postgres://me:p%40s,'s@db:5432/erp?sslmode=require":      "postgres://me@db:5432/erp?sslmode=require",
		"--demand=postgresql://db/erp?password=a b&sslpassword=c": "--demand=postgresql://db/erp",
		"postgres://db/erp?user=me@work&password=@&sslmode=allow": "postgres://db/erp?user=me@work&sslmode=allow",
		"{history: postgres://me:pw@db/erp, query: SELECT 1}":     "{history: postgres://me@db/erp, query: SELECT 1}",
		`{history: "postgres://db/erp?password=pw",item: A}`:      `{history: "postgres://db/erp",item: A}`,
		"[postgres://me:pw@a/erp,postgres://me:pw@b/erp]":         "[postgres://me@a/erp,postgres://me@b/erp]",
		"[postgres://a/erp?password=pw]":                          "[postgres://a/erp]",
		"a=postgres://me:pw@a/erp,postgres://b?password=pw":       "a=postgres://me@a/erp,postgres://b",
		"a: 'postgres://a?password=p'\nb: postgres://c:d@e\n":     "a: 'postgres://a'\nb: postgres://c@e\n",
		"me:10@work.csv": "me:10@work.csv",
	} {
		if got := WithoutPasswords(text); got != want {
			t.Errorf("%s becomes %s", text, got)
		}
	}
}

// FuzzPassword puts any text around a word in a password. Whatever becomes of the address, the word is not shown.
func FuzzPassword(f *testing.F) {
	const word = "s3cret"
	for _, seed := range []string{"", "@", "/", "?", "#", ":", "%", "%40", ", ", "}", "://"} {
		f.Add(seed, "")
		f.Add("", seed)
	}
	f.Fuzz(func(t *testing.T, before, after string) {
		password := before + word + after
		for _, address := range []string{
			"postgres://me:" + password + "@db/erp?sslmode=wrong",
			"postgres://db/erp?sslmode=wrong&password=" + strings.ReplaceAll(password, "&", "%26"),
		} {
			shown := NameOf(address)
			if _, err := Configure("--database", address); err != nil {
				shown += err.Error()
			}
			if isUnambiguousURL(address) {
				shown += WithoutPasswords(address)
			}
			if strings.Contains(shown, word) {
				t.Fatalf("%q is shown as %q", address, shown)
			}
		}
	})
}
