package cli

import (
	"io"
	"sync"
	"time"

	"github.com/schollz/progressbar/v3"
)

const (
	barWidth       = 24                    // it leaves room for the task and the counts in 80 columns
	redrawInterval = 80 * time.Millisecond // smooth enough to watch, and cheap beside the work
)

// progress shows a bar on stderr if that is a terminal. The log is written through it, so that a line
// never lands in the middle of the bar.
type progress struct {
	stderr   io.Writer
	terminal bool

	mutex sync.Mutex
	bar   *progressbar.ProgressBar
}

func newProgress(stderr io.Writer) *progress {
	return &progress{stderr: stderr, terminal: isTerminal(stderr)}
}

// Begin replaces the bar by one for a new task.
func (p *progress) Begin(task string, total int) {
	p.end()
	if !p.terminal {
		return
	}
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.bar = progressbar.NewOptions(max(1, total),
		progressbar.OptionSetWriter(p.stderr),
		progressbar.OptionSetDescription(task),
		progressbar.OptionSetWidth(barWidth),
		progressbar.OptionShowCount(),
		progressbar.OptionThrottle(redrawInterval),
		progressbar.OptionClearOnFinish(),
	)
}

// Advance moves the bar.
func (p *progress) Advance(done int) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if p.bar != nil {
		_ = p.bar.Add(done) // it only fails past the end
	}
}

func (p *progress) end() {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if p.bar != nil {
		_ = p.bar.Clear()
		p.bar = nil
	}
}

func (p *progress) Write(line []byte) (int, error) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if p.bar != nil {
		_ = p.bar.Clear()
	}
	return p.stderr.Write(line)
}
