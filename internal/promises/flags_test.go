package promises

import (
	"regexp"
	"slices"
	"strings"
	"testing"
)

func TestCommandsAndFlags(t *testing.T) {
	s := surface{}
	s.addCommand(t, nil)
	checkKept(t, "flags.txt", s)
}

// addCommand adds a command, its flags and the commands below it, as its help lists them.
func (s surface) addCommand(t *testing.T, path []string) {
	t.Helper()
	command := strings.Join(append([]string{"restock"}, path...), " ")
	s.add(command)
	help := string(restock(t, append(slices.Clone(path), "--help")...))

	flagLine := regexp.MustCompile(`(?m)^  (?:(-\w), |    )(--[\w-]+)( \S)?`)
	for _, match := range flagLine.FindAllStringSubmatch(help, -1) {
		takesValue := match[3] != ""
		for _, name := range match[1:3] {
			if name != "" && takesValue {
				s.add(command, name, "VALUE")
			} else if name != "" {
				s.add(command, name)
			}
		}
	}

	_, commands, _ := strings.Cut(help, "\nAvailable Commands:\n")
	commands, _, _ = strings.Cut(commands, "\n\n")
	for line := range strings.Lines(commands) {
		s.addCommand(t, append(slices.Clone(path), strings.Fields(line)[0]))
	}
}
