package queue

import (
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"maps"
	"os"
	"slices"
	"strings"

	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/internal/run/host"
	"github.com/restock-sim/restock/internal/run/plan"
)

// A build is the programs that make a result: the engine's revision, and the checksums of restock and
// of each component's plugin, by names such as "policy adaptive".
type build map[string]string

// buildOf returns all that a host has.
func buildOf(plugins *host.Host) (build, error) {
	executable, err := os.Executable()
	if err != nil {
		return nil, err
	}
	b := build{"engine revision": inventory.Revision}
	b["restock program"], err = host.Checksum(executable)
	sums := map[string]string{} // by file
	for _, c := range plugins.All() {
		if _, known := sums[c.File]; !known {
			sums[c.File], _ = host.Checksum(c.File)
		}
		// A component whose file cannot be read, or whose name several plugins serve, counts as lacking.
		if _, ambiguous := plugins.Find(c.Kind, c.Name); ambiguous == nil {
			b[fmt.Sprint(c.Kind, " ", c.Name)] = sums[c.File]
		}
	}
	return b, err
}

// neededBy returns the part of a build that a planner uses.
func (b build) neededBy(planner *plan.Planner) build {
	needs := build{"engine revision": b["engine revision"], "restock program": b["restock program"]}
	for kind, names := range planner.Components() {
		for _, name := range names {
			needs[fmt.Sprint(kind, " ", name)] = b[fmt.Sprint(kind, " ", name)]
		}
	}
	return needs
}

// misfit says why a build cannot do the work of a plan with some needs, or returns "".
func (b build) misfit(needs build) string {
	var reasons []string
	for _, name := range slices.Sorted(maps.Keys(needs)) {
		switch own := b[name]; own {
		case needs[name]:
		case "":
			reasons = append(reasons, "it lacks the "+name)
		default:
			reasons = append(reasons, fmt.Sprintf("its %s differs (%.12s, where the plan has %.12s)", name, own, needs[name]))
		}
	}
	return strings.Join(reasons, "; ")
}

// hash names some values by their content.
func hash(values ...any) string {
	digest := sha256.New()
	if err := json.NewEncoder(digest).Encode(values); err != nil {
		panic(err) // they are validated numbers and text
	}
	return hex.EncodeToString(digest.Sum(nil)[:20])
}
