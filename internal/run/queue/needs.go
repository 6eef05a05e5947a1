package queue

import (
	"fmt"
	"maps"
	"os"
	"slices"
	"strings"

	"github.com/restock-sim/restock/core/inventory"
	"github.com/restock-sim/restock/internal/run/host"
	"github.com/restock-sim/restock/internal/run/plan"
	"github.com/restock-sim/restock/plugins/sdk"
)

// A build is the programs that make a result: the engine's revision, and the checksums of restock and
// of each component's plugin, by names such as "policy adaptive".
type build map[string]string

const (
	engineRevision = "engine revision"
	restockProgram = "restock program"
	// A search that names no policy tries all, so one more on a worker would change its result.
	policyList = "list of policies"
)

func componentName(kind sdk.Kind, name string) string { return fmt.Sprint(kind, " ", name) }

// buildOf returns the build of this program and of all the components that a host has.
func buildOf(plugins *host.Host) (build, error) {
	executable, err := os.Executable()
	if err != nil {
		return nil, err
	}
	ownSum, err := host.Checksum(executable)
	if err != nil {
		return nil, err
	}
	b := build{engineRevision: inventory.Revision, restockProgram: ownSum}
	sums := map[string]string{} // by file
	for _, c := range plugins.All() {
		if _, known := sums[c.File]; !known {
			sums[c.File], _ = host.Checksum(c.File)
		}
		// A component whose file cannot be read, or whose name several plugins serve, counts as lacking.
		if _, ambiguous := plugins.Find(c.Kind, c.Name); ambiguous == nil {
			b[componentName(c.Kind, c.Name)] = sums[c.File]
		}
	}
	var policies []string
	for _, c := range plugins.Components(sdk.PolicyKind) {
		policies = append(policies, c.Name)
	}
	b[policyList] = fmt.Sprintf("%x", keyOf(fmt.Append(nil, policies)))
	return b, nil
}

// neededBy returns the part of a build that a planner uses.
func (b build) neededBy(planner *plan.Planner) build {
	needs := build{engineRevision: b[engineRevision], restockProgram: b[restockProgram]}
	for kind, names := range planner.Components() {
		for _, name := range names {
			needs[componentName(kind, name)] = b[componentName(kind, name)]
		}
	}
	return needs
}

// mismatch says why a build cannot do the work of a plan with some needs, or returns "".
func (b build) mismatch(needs build) string {
	var reasons []string
	for _, name := range slices.Sorted(maps.Keys(needs)) {
		switch own := b[name]; own {
		case needs[name]:
		case "":
			reasons = append(reasons, "it lacks the "+name)
		default:
			reason := fmt.Sprintf("its %s differs (%.12s, where the plan has %.12s)", name, own, needs[name])
			reasons = append(reasons, reason)
		}
	}
	return strings.Join(reasons, "; ")
}
