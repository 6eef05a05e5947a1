package host

import (
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/plugins/sdk"
)

// Prefix starts the name of every plugin's file.
const Prefix = "restock-plugin-"

// UserFolder returns the user's own plugin folder, or "" if the user has no home.
func UserFolder() string {
	config, err := os.UserConfigDir()
	if err != nil {
		return ""
	}
	return filepath.Join(config, "restock", "plugins")
}

// Find returns the plugins beside the executable, in the user's folder, on RESTOCK_PLUGIN_PATH and in
// the given folders. A relative entry on the path is passed over: it would run whatever lies in the
// working directory.
func Find(folders []string) (files, warnings []string, err error) {
	searched, warnings := usualFolders()
	for _, folder := range folders {
		absolute, err := filepath.Abs(folder)
		if info, statErr := os.Stat(absolute); err != nil || statErr != nil || !info.IsDir() {
			return nil, nil, fault.At("--plugin-dir", "%s is not a folder; name the one that holds the %s* programs",
				folder, Prefix)
		}
		searched = append(searched, absolute)
	}

	var seen []os.FileInfo
	for _, folder := range searched {
		entries, _ := os.ReadDir(folder) // the usual folders need not exist
		for _, entry := range entries {
			if !strings.HasPrefix(entry.Name(), Prefix) {
				continue
			}
			file := filepath.Join(folder, entry.Name())
			info, err := os.Stat(file)
			isSame := func(other os.FileInfo) bool { return other.Name() == info.Name() && os.SameFile(other, info) }
			if err != nil || !info.Mode().IsRegular() || slices.ContainsFunc(seen, isSame) {
				continue
			}
			if ok, mend := runnable(runtime.GOOS, file, info.Mode()); ok {
				files = append(files, file)
				seen = append(seen, info)
			} else if mend != "" {
				warnings = append(warnings, file+" is not executable, so it is ignored; "+mend)
			}
		}
	}
	return files, warnings, nil
}

// usualFolders returns the folders that are always searched for plugins.
func usualFolders() (folders, warnings []string) {
	if executable, err := os.Executable(); err == nil {
		if resolved, err := filepath.EvalSymlinks(executable); err == nil {
			executable = resolved // Windows cannot resolve paths on some volumes
		}
		folders = append(folders, filepath.Dir(executable))
	}
	for _, folder := range append([]string{UserFolder()}, filepath.SplitList(os.Getenv("RESTOCK_PLUGIN_PATH"))...) {
		if filepath.IsAbs(folder) {
			folders = append(folders, folder)
		} else if folder != "" {
			warnings = append(warnings, fmt.Sprintf(
				"RESTOCK_PLUGIN_PATH holds the relative path %q, which is ignored; give it in full", folder))
		}
	}
	return folders, warnings
}

// runnable reports whether a system can start a file: Windows goes by the name, and the others by the
// mode. For a file that looks meant to be a program but is none, it says what to do.
func runnable(system, file string, mode os.FileMode) (ok bool, mend string) {
	extension := strings.ToLower(filepath.Ext(file))
	ok = mode&0o111 != 0
	mend = "run chmod +x on it"
	if system == "windows" {
		ok = slices.Contains([]string{".exe", ".bat", ".cmd"}, extension)
		mend = "Windows starts only .exe, .bat and .cmd files"
	}
	if ok || extension != "" && extension != ".py" {
		return ok, ""
	}
	return false, mend
}

// Without returns the files but for the stock plugins of some kinds. Starting a program is most of the
// time of a short command, and these three names say what their files serve.
func Without(files []string, kinds ...sdk.Kind) []string {
	names := map[string]sdk.Kind{
		"policies": sdk.PolicyKind, "optimizers": sdk.OptimizerKind, "selectors": sdk.SelectorKind,
	}
	return slices.DeleteFunc(slices.Clone(files), func(file string) bool {
		name := strings.TrimSuffix(strings.TrimPrefix(filepath.Base(file), Prefix), ".exe")
		return slices.Contains(kinds, names[name])
	})
}
