package cli

import (
	"strings"
	"testing"
)

func TestInATerminalThePlansHelpIsOneScreen(t *testing.T) {
	const screen = 22 // lines, below the command's summary
	for _, c := range []struct{ inTerminal, byFlag, isShort bool }{
		{true, true, true}, {true, false, false}, {false, true, false},
	} {
		command := new(app).planCommand()
		command.InitDefaultHelpFlag()
		command.Flag("help").Changed = c.byFlag
		var help strings.Builder
		command.SetOut(&help)
		err := planUsage(command, c.inTerminal)
		lines := strings.Split(help.String(), "\n")
		first := strings.Join(lines[:min(screen, len(lines))], "\n")
		if err != nil || !strings.Contains(first, "--out file") || (len(lines) <= screen) != c.isShort ||
			strings.Contains(help.String(), "--suppliers file") == c.isShort {
			t.Errorf("%+v: %v\n%s", c, err, &help)
		}
	}
}
