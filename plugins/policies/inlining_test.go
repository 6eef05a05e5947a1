package policies_test

import (
	"os/exec"
	"strings"
	"testing"
)

// The State is an alias, which can hide its methods' bodies from the compiler. A search then takes a quarter longer.
func TestAPolicyReadsItsStateWithoutACall(t *testing.T) {
	if testing.Short() {
		t.Skip("this test runs the compiler")
	}
	output, err := exec.Command("go", "build", "-gcflags=-m", "./minmax").CombinedOutput()
	if err != nil || !strings.Contains(string(output), "inlining call to policy.(*State).AtOrBelow") {
		t.Errorf("AtOrBelow is not inlined; see the end of core/inventory/names.go (%v)\n%s", err, output)
	}
}
