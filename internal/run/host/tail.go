package host

import (
	"strings"
	"sync"
	"unicode"

	"github.com/rs/zerolog"
)

// A tail keeps the end of what a plugin has printed, and logs all of it at debug level.
type tail struct {
	log  zerolog.Logger
	file string

	mutex sync.Mutex
	kept  []byte
}

// An error quotes about a screen of a plugin's output, for which a few kilobytes are enough.
const (
	tailBytes      = 8 << 10
	tailLines      = 15
	tailLineLength = 200
)

func (t *tail) Write(text []byte) (int, error) {
	if event := t.log.Debug(); event.Enabled() && strings.TrimSpace(string(text)) != "" {
		event.Str("plugin", t.file).Msg(printable(strings.TrimSpace(string(text))))
	}
	t.mutex.Lock()
	defer t.mutex.Unlock()
	t.kept = append(t.kept, text...)
	if len(t.kept) > 2*tailBytes {
		t.kept = append(t.kept[:0], t.kept[len(t.kept)-tailBytes:]...)
	}
	return len(text), nil
}

// lastLines returns the last lines. Go prints the cause of a panic before the stack, so after a panic
// it returns the lines from there on.
func (t *tail) lastLines() string {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	lines := strings.Split(strings.TrimSpace(printable(string(t.kept))), "\n")
	from := max(0, len(lines)-tailLines)
	for i, line := range lines {
		if strings.HasPrefix(line, "panic: ") || strings.HasPrefix(line, "fatal error: ") {
			from = min(from, i)
		}
		if len(line) > tailLineLength {
			lines[i] = strings.ToValidUTF8(line[:tailLineLength], "") + "…"
		}
	}
	return strings.Join(lines[from:min(len(lines), from+tailLines)], "\n")
}

// printable replaces the control characters in a plugin's output, which could steer the terminal.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) && r != '\n' && r != '\t' {
			return '?'
		}
		return r
	}, text)
}
