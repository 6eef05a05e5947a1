//go:build !linux && !windows

package host

import "syscall"

// There is no Pdeathsig here: the SDK's watchdog ends a plugin whose host was killed.
func processAttributes() *syscall.SysProcAttr { return &syscall.SysProcAttr{Setpgid: true} }
