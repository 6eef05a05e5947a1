package cli

import (
	"fmt"
	"runtime"
	"runtime/debug"

	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/plugins/sdk/protocol"
)

// version is a variable only because the linker cannot set a constant. The Makefile sets it.
var version string

// versionText is what follows "restock " in the answer to --version.
func versionText() string {
	info, _ := debug.ReadBuildInfo()
	return fmt.Sprintf("%s\nengine revision %s, plugin protocol %d\n%s %s/%s",
		release(version, info), inventory.Revision, protocol.Version, runtime.Version(), runtime.GOOS, runtime.GOARCH)
}

// release prefers the stamp to the version that Go derives from the checkout's tag or commit.
func release(stamp string, info *debug.BuildInfo) string {
	switch {
	case stamp != "":
		return stamp
	case info != nil && info.Main.Version != "" && info.Main.Version != "(devel)":
		return info.Main.Version
	}
	return "devel"
}
