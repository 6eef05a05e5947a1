//go:build unix

package cli

import (
	"database/sql"
	"os"
	"strings"
	"testing"

	"github.com/restock-sim/restock/internal/input/tabletest"
	"github.com/restock-sim/restock/internal/run/queue/postgrestest"
)

func wantOutput(t *testing.T, code int, want string, args ...string) string {
	t.Helper()
	var output strings.Builder
	if got := Main(args, &output, &output); got != code || !strings.Contains(output.String(), want) {
		t.Errorf("restock %q exits with %d, and says: %s", args, got, &output)
	}
	return output.String()
}

func TestATableMayHaveSeveralPaths(t *testing.T) {
	first := tabletest.Saved(t, "date,item,quantity\n2024-01-01,A,1\n2024-01-02,A,20\n")
	second := tabletest.Saved(t, "date,item,quantity\n2024-01-03,A,300\n")
	t.Chdir(t.TempDir())
	for _, args := range [][]string{
		{"--demand", first, "--demand", second},
		{"--demand", first, second},
		{"--demand=" + first, second, "--write-scenario", "item.yaml"},
	} {
		wantOutput(t, 0, `"total": 321`, append(append([]string{"fit"}, args...), "--format", "json")...)
	}
	wantOutput(t, 2, "arguments were given", "fit", "--demand", first, "--format", "json", second)
}

const erp = `CREATE TABLE lines (day date, sku text, units integer, kind text);
	INSERT INTO lines VALUES ('2024-01-01', '007', 1, 'sale'), ('2024-01-02', '007', 20, 'sale'),
		('2024-01-02', '007', 300, 'move');
	CREATE TABLE purchases (ordered date, received date); INSERT INTO purchases VALUES ('2024-01-01', '2024-01-18')`

const salesSQL = "SELECT day AS date, sku AS item, units AS quantity FROM lines -- not moves\nWHERE kind = 'sale'"

func TestEachKindOfTableHasItsOwnQuery(t *testing.T) {
	shop := tabletest.SQLite(t, erp)
	const ordersSQL = "SELECT * FROM purchases"
	both := []string{"fit", "--format", "json", "--demand", shop, "--orders", shop, "--query", salesSQL}
	wantOutput(t, 2, `--query "orders:SELECT * FROM `, both...)
	wantOutput(t, 0, `"total": 21`, append(both, "--query", "orders:"+ordersSQL)...)
	wantOutput(t, 0, `"mean": 17`, "fit", "--format", "json", "--orders", shop, "--query", ordersSQL)
	wantOutput(t, 2, "no SQLite file", "fit", "--demand", shop, "--query", salesSQL, "--query", "stock:SELECT 1")
}

func TestATablesPasswordIsNeverShown(t *testing.T) {
	if testing.Short() {
		t.Skip("this test starts a server")
	}
	address := postgrestest.Start(t).NewDatabase(t)
	db, err := sql.Open("pgx", address)
	if err == nil {
		_, err = db.Exec(erp)
		_ = db.Close()
	}
	if err != nil {
		t.Fatal(err)
	}
	t.Chdir(t.TempDir())
	fit := []string{"fit", "--demand", address, "--format", "json"}
	shown := wantOutput(t, 0, `"total": 21`, append(fit, "--query", salesSQL, "--write-scenario", "item.yaml")...) +
		wantOutput(t, 2, "choose from lines", append(fit, "--query", "SELECT * FROM sales")...) +
		wantOutput(t, 2, "has no item", append(fit, "--query", salesSQL, "--item", "B")...) +
		wantOutput(t, 2, "percent-encoded", "fit", "--demand", strings.Replace(address, "@", "@x@", 1))
	written, _ := os.ReadFile("item.yaml")
	shown += string(written)
	if strings.Contains(shown, postgrestest.Password) {
		t.Errorf("the password is in: %s", shown)
	}
}
