//go:build !windows

package sdk

import (
	"os"
	"time"
)

// exitWithParent ends the plugin once it has been orphaned, as by a SIGKILL of the host.
func exitWithParent(parent int) {
	for os.Getppid() == parent {
		time.Sleep(250 * time.Millisecond)
	}
	os.Exit(1)
}
