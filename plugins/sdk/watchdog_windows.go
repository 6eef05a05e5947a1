package sdk

import (
	"errors"
	"os"
	"syscall"
)

// noSuchProcess is ERROR_INVALID_PARAMETER, which is how OpenProcess says that a process has ended.
const noSuchProcess = syscall.Errno(87)

// exitWithParent ends the plugin when the host does, or at once if the host is gone already. A host
// that it may not watch is left to end the plugin itself.
func exitWithParent(parent int) {
	process, err := os.FindProcess(parent)
	if err == nil {
		_, err = process.Wait() // Windows can wait for any process, not only a child
	}
	if err == nil || errors.Is(err, noSuchProcess) {
		os.Exit(1)
	}
}
