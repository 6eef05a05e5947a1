package cli

import (
	"os"
	"strings"
	"testing"
)

func TestNoMistakeShowsAPassword(t *testing.T) {
	const address = "postgres://planner:s3cret@127.0.0.1/plans"
	const misplaced = "give a database as --database URL"
	const malformed = "a URL such as postgres://"
	t.Chdir(t.TempDir())
	for _, c := range []struct{ command, want string }{
		{"plans " + address, misplaced},
		{address, misplaced},
		{"plans list -database=" + address, misplaced},
		{"plans list --format " + address, misplaced},
		{"plans list --workers=" + address, misplaced},
		{"plans planner:s3cret@127.0.0.1", misplaced},
		{"plans postgres://127.0.0.1/plans?password=s3cret", misplaced},
		{"init postgres://planner:s3cret/x@127.0.0.1", misplaced},
		{"simulate " + address, misplaced},
		{"worker --database postgres://planner:p@s3cret@127.0.0.1/plans", malformed},
		{"worker --database postgres:/planner:s3cret@127.0.0.1/plans", malformed},
		{"plans list --database planner:s3cret@127.0.0.1", malformed},
		{"plans list --database " + address + " --format jsn", `did you mean "json"?`},
	} {
		var output strings.Builder
		code := Main(strings.Fields(c.command), &output, &output)
		if code != 2 || strings.Contains(output.String(), "s3cret") || !strings.Contains(output.String(), c.want) {
			t.Errorf("restock %s exits with %d, and says: %s", c.command, code, &output)
		}
	}
	if files, _ := os.ReadDir("."); len(files) > 0 {
		t.Errorf("an address has become a file: %v", files)
	}
}
