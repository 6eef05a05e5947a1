package host

import (
	"fmt"
	"strings"
)

// A Failure is a plugin's fault.
type Failure struct {
	File, Problem, Stderr string
	OfRun                 bool // only the work in hand has failed, and the plugin can take on more
}

func (f *Failure) Error() string {
	text := "the plugin " + f.File + " " + f.Problem
	if f.Stderr != "" {
		text += "\n  the end of its stderr:\n    " + strings.ReplaceAll(f.Stderr, "\n", "\n    ")
	}
	return text
}

// blame returns a Failure of the plugin, with the end of what it has printed.
func (p *process) blame(format string, args ...any) error {
	return &Failure{File: p.file, Problem: printable(fmt.Sprintf(format, args...)), Stderr: p.stderr.lastLines()}
}

// blameRun returns a Failure that the plugin has outlived.
func (p *process) blameRun(problem string) error {
	return &Failure{File: p.file, Problem: "failed: " + printable(problem), Stderr: p.stderr.lastLines(), OfRun: true}
}
