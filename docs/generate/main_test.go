package main

import (
	"os"
	"testing"
)

func TestTheReferenceIsCurrent(t *testing.T) {
	if committed, _ := os.ReadFile("../reference/variables.md"); string(committed) != page() {
		t.Error("docs/reference/variables.md has drifted from the code; run make generate")
	}
}
