//go:build linux

package acceptance

import (
	"bufio"
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"
)

// cpuTicks returns the user time, in hundredths of a second, of each live process whose environment holds a mark.
func cpuTicks(mark string) map[int]int {
	found := map[int]int{}
	folders, _ := filepath.Glob("/proc/[0-9]*")
	for _, folder := range folders {
		environment, _ := os.ReadFile(folder + "/environ")
		stat, _ := os.ReadFile(folder + "/stat")
		if _, rest, ok := strings.Cut(string(stat), ") "); ok && bytes.Contains(environment, []byte(mark)) {
			pid, _ := strconv.Atoi(filepath.Base(folder))
			const userTimeField = 11 // counted from the field after the program's name
			found[pid], _ = strconv.Atoi(strings.Fields(rest)[userTimeField])
		}
	}
	return found
}

// startSearch returns once a search that would take many minutes is well under way.
func startSearch(t *testing.T) (command *exec.Cmd, stdout *bytes.Buffer, mark string) {
	t.Helper()
	mark = fmt.Sprintf("RESTOCK_TEST_MARK=%s.%d", t.Name(), os.Getpid())
	command = exec.CommandContext(t.Context(), "restock", "optimize", paperItem, "--format=json", "--policy=min-max",
		"--budget=50000000",
		"--set=search.optimizer={name: genetic, options: {generations: 100000, max_replications: 5000, growth: 1}}")
	stdout = new(bytes.Buffer)
	command.Env = append(os.Environ(), mark)
	command.Stdout = stdout
	command.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	if err := command.Start(); err != nil {
		t.Fatal(err)
	}
	eventually(t, "a plugin has worked for a second", func() bool {
		for _, used := range cpuTicks(mark) {
			if used > 100 {
				return true
			}
		}
		return false
	})
	return command, stdout, mark
}

func TestCtrlCPrintsTheBestSoFar(t *testing.T) {
	command, stdout, mark := startSearch(t)
	_ = syscall.Kill(-command.Process.Pid, syscall.SIGINT) // to the whole group, as a terminal does
	var r optimization
	err := command.Wait()
	if command.ProcessState.ExitCode() != 1 || json.Unmarshal(stdout.Bytes(), &r) != nil {
		t.Fatal(err, stdout)
	}
	if !r.Unfinished || r.Selection.Holds || r.Best.Cost.Mean < 19.7 || r.Best.Cost.Mean > 21 || r.Used == 0 {
		t.Errorf("got %+v", r)
	}
	if left := cpuTicks(mark); len(left) > 0 {
		t.Errorf("still running: %v", left)
	}
}

func TestNoPluginOutlivesAKilledHost(t *testing.T) {
	command, _, mark := startSearch(t)
	for pid := range cpuTicks(mark) {
		_ = syscall.Kill(pid, syscall.SIGSTOP) // so that no watchdog can help
	}
	_ = command.Process.Kill()
	_ = command.Wait()
	eventually(t, "the plugins are gone", func() bool { return len(cpuTicks(mark)) == 0 })
}

// Where there is no Pdeathsig, or a script stands between, the plugin must notice by itself.
func TestAnOrphanedPluginEndsItself(t *testing.T) {
	mark := fmt.Sprint("RESTOCK_TEST_MARK=orphan.", os.Getpid())
	parent := exec.Command("sh", "-c", "restock-plugin-policies; :")
	parent.Env = append(os.Environ(), mark, "RESTOCK_PLUGIN=restock", "PLUGIN_UNIX_SOCKET_DIR="+t.TempDir())
	stdout, _ := parent.StdoutPipe()
	if err := parent.Start(); err != nil {
		t.Fatal(err)
	}
	if handshake, err := bufio.NewReader(stdout).ReadString('\n'); err != nil || len(cpuTicks(mark)) != 2 {
		t.Fatal(handshake, err)
	}
	_ = parent.Process.Kill()
	_ = parent.Wait()
	eventually(t, "the plugin is gone", func() bool { return len(cpuTicks(mark)) == 0 })
}
