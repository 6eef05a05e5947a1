package sdk

import "os"

// exitWithParent ends the plugin when the host does. Windows can wait for any process.
func exitWithParent(parent int) {
	if process, err := os.FindProcess(parent); err == nil {
		if _, err := process.Wait(); err == nil {
			os.Exit(1)
		}
	}
}
