//go:build unix

package database

import (
	"bytes"
	"context"
	"database/sql"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	_ "github.com/jackc/pgx/v5/stdlib"

	"github.com/restock-sim/restock/core/fault"
	"github.com/restock-sim/restock/internal/input/tabletest"
	"github.com/restock-sim/restock/internal/run/queue/postgrestest"
)

// shop is in SQL that both databases read.
const shop = `CREATE TABLE "Sales Lines" (day date, at timestamp, sku text, units integer,
		price numeric(8, 3), kg real);
	INSERT INTO "Sales Lines" VALUES ('2024-03-05', '2024-03-05 10:30:00', '007', 5, 1.250, 0.1),
		('2024-03-06', '2024-03-06 00:00:00', 'Pé', NULL, 12, 2);`

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func query(ctx context.Context, source *Source, statement string) (string, error) {
	var rows tabletest.Lines
	err := source.Query(ctx, statement, "stock:", &rows)
	return rows.String(), err
}

// testShop checks what holds for both databases. The statements are further ones that must be refused.
func testShop(t *testing.T, source *Source, writes ...string) {
	for _, statement := range append(writes,
		`DELETE FROM "Sales Lines"`,
		`DELETE FROM "Sales Lines" RETURNING sku`,
		`COMMIT; DELETE FROM "Sales Lines"; SELECT 1`,
		`SELECT 1; DROP TABLE "Sales Lines"`,
		`CREATE TEMP TABLE copied AS SELECT 1`,
		`-- nothing`,
	) {
		_, err := query(t.Context(), source, statement)
		tabletest.Refused(t, err, "the query fails")
	}
	const want = "day|at|sku|units|price|kg / 2024-03-05|2024-03-05 10:30:00|007|5|1.25|0.1 / " +
		"2024-03-06|2024-03-06|Pé||12|2"
	if got, err := query(t.Context(), source, "SELECT * -- all\nFROM \"Sales Lines\" ORDER BY day;"); got != want {
		t.Errorf("got %q and %v", got, err)
	}
	_, err := query(t.Context(), source, "")
	tabletest.Refused(t, err, `--query "stock:SELECT * FROM \"Sales Lines\""`)
	_, err = query(t.Context(), source, "SELECT * FROM sales")
	tabletest.Refused(t, err, `choose from "Sales Lines"`)

	ctx, cancel := context.WithTimeout(t.Context(), 50*time.Millisecond)
	defer cancel()
	const endless = `WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n) SELECT i FROM n WHERE i = 1`
	if _, err := query(ctx, source, endless); !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("an endless query ends with %v", err)
	}
}

func TestAnSQLiteFileIsOnlyRead(t *testing.T) {
	path, other := tabletest.SQLite(t, shop), tabletest.SQLite(t, shop)
	before, err := os.ReadFile(path)
	check(t, err)
	source, err := OpenFile(t.Context(), "shop.db", path)
	check(t, err)
	defer source.Close()
	testShop(t, source,
		`ATTACH '`+other+`' AS other; SELECT * FROM other."Sales Lines"`,
		`VACUUM INTO '`+path+`.copy'; SELECT 1`,
		`PRAGMA journal_mode = WAL`)
	after, _ := os.ReadFile(path)
	if files, _ := os.ReadDir(filepath.Dir(path)); len(files) != 1 || !bytes.Equal(before, after) {
		t.Errorf("the file has changed, or its folder: %v", files)
	}
}

func TestOnPostgreSQL(t *testing.T) {
	if testing.Short() {
		t.Skip("this test starts a server")
	}
	address := postgrestest.Start(t).NewDatabase(t)
	db, err := sql.Open("pgx", address)
	check(t, err)
	defer func() { _ = db.Close() }()
	_, err = db.Exec(shop + `CREATE SEQUENCE numbers; ALTER ROLE planner SET DateStyle = German;
		CREATE FUNCTION wipe() RETURNS void LANGUAGE sql AS 'DELETE FROM "Sales Lines"'`)
	check(t, err)
	source, err := OpenServer(t.Context(), address+"&timezone=Europe/Berlin")
	check(t, err)
	defer source.Close()
	got, err := query(t.Context(), source, `SELECT timestamptz '2023-12-31 23:00Z' AS at, true AS ok`)
	if got != "at|ok / 2024-01-01|TRUE" {
		t.Errorf("got %q and %v", got, err)
	}
	testShop(t, source,
		`SELECT wipe()`,
		`SELECT nextval('numbers')`,
		`SELECT set_config('transaction_read_only', 'off', true), wipe()`,
		`WITH gone AS (DELETE FROM "Sales Lines" RETURNING *) SELECT * FROM gone`,
		`SELECT * INTO copied FROM "Sales Lines"`,
		`DO 'BEGIN COMMIT; END'`)

	const plain = "sslmode=disable"
	for want, wrong := range map[string]string{
		"password authentication failed": strings.Replace(address, postgrestest.Password, postgrestest.Password+"x", 1),
		"does not offer the encryption":  strings.Replace(address, plain, "sslmode=require", 1),
		"unknown sslmode":                strings.Replace(address, plain, "sslmode=required", 1),
		"sslrootcert":                    strings.Replace(address, plain, "sslmode=verify-full&sslrootcert=no.pem", 1),
		"ssl_mode":                       strings.Replace(address, plain, "ssl_mode=require", 1),
	} {
		_, err := OpenServer(t.Context(), wrong)
		tabletest.Refused(t, err, want)
		if text := err.Error(); strings.Contains(text, postgrestest.Password) || strings.Contains(text, "percent") {
			t.Errorf("the message shows or blames the password: %v", err)
		}
	}
}

func FuzzSQLiteQuery(f *testing.F) {
	path := tabletest.SQLite(f, shop)
	f.Add(`SELECT x'ff', 1e999, NULL, * FROM "Sales Lines"`)
	f.Add(`SELECT 1; ; SELECT ?`)
	f.Add(`EXPLAIN DELETE FROM "Sales Lines"`)
	f.Fuzz(func(t *testing.T, statement string) {
		source, err := OpenFile(t.Context(), "shop.db", path)
		check(t, err)
		defer source.Close()
		ctx, cancel := context.WithTimeout(t.Context(), time.Second)
		defer cancel()
		if _, err := query(ctx, source, statement); err != nil && !fault.IsInput(err) && ctx.Err() == nil {
			t.Fatal(err)
		}
	})
}
