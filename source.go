// Package restock holds the source of the library, for `restock plugin new` to copy beside a new
// plugin: the module is not published, so nothing can download it. The library itself is in core, dsl
// and plugins/sdk.
package restock

import (
	"embed"
	"io/fs"
)

//go:embed LICENSE go.mod go.sum core dsl plugins/sdk
var source embed.FS

// Source returns the licence, the module files and the packages that a plugin can import.
func Source() fs.FS { return source }
