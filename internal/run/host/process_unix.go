//go:build !windows

package host

import (
	"os"
	"syscall"
)

// killGroup also reaches whatever the plugin has started.
func killGroup(leader *os.Process) { _ = syscall.Kill(-leader.Pid, syscall.SIGKILL) }
