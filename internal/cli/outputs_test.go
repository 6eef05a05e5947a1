package cli

import "testing"

func TestOneFileIsRefusedForTwoOutputsHoweverItIsSpelt(t *testing.T) {
	t.Chdir(t.TempDir())
	wantOutput(t, 0, "Wrote", "init")
	wantOutput(t, 2, "is named for two outputs", "optimize", "item.yaml", "--trace", "out", "--report", "./out")
}
