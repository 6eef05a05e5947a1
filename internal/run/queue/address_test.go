package queue

import (
	"os"
	"runtime"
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
