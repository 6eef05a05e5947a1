package cli

import (
	"runtime/debug"
	"strings"
	"testing"

	"github.com/restock-sim/restock/core/inventory"
)

func TestVersion(t *testing.T) {
	for _, c := range [][3]string{
		{"v2.0.0", "v1.0.0", "v2.0.0"}, {"", "v1.0.0", "v1.0.0"}, {"", "(devel)", "devel"}, {"", "", "devel"},
	} {
		if got := release(c[0], &debug.BuildInfo{Main: debug.Module{Version: c[1]}}); got != c[2] {
			t.Errorf("stamped %q and built as %q: got %q, want %q", c[0], c[1], got, c[2])
		}
	}
	text := printed(t, "--version")
	if !strings.HasPrefix(text, "restock ") || !strings.Contains(text, "engine revision "+inventory.Revision) {
		t.Errorf("got %q", text)
	}
}
