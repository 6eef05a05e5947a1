package host

import (
	"os"
	"syscall"
)

// A group of its own keeps Ctrl-C from a plugin. The SDK's watchdog ends one whose host was killed.
func processAttributes() *syscall.SysProcAttr {
	return &syscall.SysProcAttr{CreationFlags: syscall.CREATE_NEW_PROCESS_GROUP}
}

func killGroup(leader *os.Process) { _ = leader.Kill() }
