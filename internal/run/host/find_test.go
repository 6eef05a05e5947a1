package host

import (
	"os"
	"strings"
	"testing"
)

func TestWhatEachSystemCanStart(t *testing.T) {
	for _, c := range []struct {
		system, suffix string
		mode           os.FileMode
		ok             bool
		mend           string
	}{
		{"darwin", "", 0o755, true, ""},
		{"darwin", "", 0o644, false, "chmod"},
		{"linux", ".py", 0o644, false, "chmod"},
		{"linux", ".exe", 0o644, false, ""},
		{"windows", ".exe", 0o666, true, ""},
		{"windows", ".CMD", 0o666, true, ""},
		{"windows", "", 0o777, false, ".exe"},
		{"windows", ".py", 0o666, false, ".cmd"},
		{"windows", ".zip", 0o666, false, ""},
	} {
		ok, mend := runnable(c.system, Prefix+"mine"+c.suffix, c.mode)
		if ok != c.ok || !strings.Contains(mend, c.mend) || (mend == "") != (c.mend == "") {
			t.Errorf("%+v: got %v, %q", c, ok, mend)
		}
	}
}
