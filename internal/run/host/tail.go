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

const (
	tailBytes = 8 << 10
	tailLines = 15
)

func (t *tail) Write(text []byte) (int, error) {
	if event := t.log.Debug(); event.Enabled() && strings.TrimSpace(string(text)) != "" {
		event.Str("plugin", t.file).Msg(printable(strings.TrimSpace(string(text))))
	}
	t.mutex.Lock()
	defer t.mutex.Unlock()
	if t.kept = append(t.kept, text...); len(t.kept) > 2*tailBytes {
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
		if len(line) > 200 {
			lines[i] = strings.ToValidUTF8(line[:200], "") + "…"
		}
	}
	return strings.Join(lines[from:min(len(lines), from+tailLines)], "\n")
}

// printable keeps a plugin's rubbish from steering the terminal.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) && r != '\n' && r != '\t' {
			return '?'
		}
		return r
	}, text)
}
