package host

import "syscall"

// A group of its own keeps Ctrl-C from a plugin, which is still needed for the best result so far.
// Pdeathsig ends it even if the host is killed.
func processAttributes() *syscall.SysProcAttr {
	return &syscall.SysProcAttr{Setpgid: true, Pdeathsig: syscall.SIGKILL}
}
