//go:build unix

package acceptance

import (
	"fmt"
	"net"
	"os"
	"os/exec"
	"os/user"
	"path/filepath"
	"strconv"
	"syscall"
	"testing"
)

const password = "s3cret-word"

// A postgres is a server of the test's own, on loopback.
type postgres struct {
	t                *testing.T
	programs, folder string
	port             int
	owner            *syscall.Credential // PostgreSQL refuses to run as root
}

func startPostgres(t *testing.T) *postgres {
	t.Helper()
	found, _ := filepath.Glob("/usr/lib/postgresql/*/bin/initdb")
	onPath, _ := exec.LookPath("initdb")
	initdb := append(found, onPath)[0]
	need(t, "PostgreSQL", initdb, "--version")

	folder, err := os.MkdirTemp("", "restock-postgres") //nolint:usetesting // another user must be able to reach it
	listener, listenErr := net.Listen("tcp", "127.0.0.1:0")
	if err != nil || listenErr != nil {
		t.Fatal(err, listenErr)
	}
	p := &postgres{t: t, programs: filepath.Dir(initdb), folder: folder, port: listener.Addr().(*net.TCPAddr).Port}
	_ = listener.Close()
	t.Cleanup(func() { _ = os.RemoveAll(folder) })
	if account, err := user.Lookup("postgres"); err == nil && os.Geteuid() == 0 {
		uid, _ := strconv.Atoi(account.Uid)
		gid, _ := strconv.Atoi(account.Gid)
		p.owner = &syscall.Credential{Uid: uint32(uid), Gid: uint32(gid)}
		_ = os.Chown(folder, uid, gid)
	}
	_ = os.WriteFile(filepath.Join(folder, "password"), []byte(password), 0o644)
	p.run("initdb", "-D", "data", "-U", "planner", "--pwfile", "password", "-A", "scram-sha-256", "--no-sync")
	p.control("start")
	t.Cleanup(func() { p.control("stop") })
	return p
}

func (p *postgres) run(program string, args ...string) {
	command := exec.Command(filepath.Join(p.programs, program), args...)
	command.Dir, command.SysProcAttr = p.folder, &syscall.SysProcAttr{Credential: p.owner}
	command.Env = append(os.Environ(), "PGPASSWORD="+password, "LC_ALL=C")
	if output, err := command.CombinedOutput(); err != nil {
		p.t.Fatalf("%s: %v\n%s", program, err, output)
	}
}

// control starts, stops or restarts the server. It stops as in a crash.
func (p *postgres) control(action string) {
	p.run("pg_ctl", action, "-w", "-D", "data", "-l", "log", "-m", "immediate", "-o", fmt.Sprintf("-h 127.0.0.1 -p %d -k ''", p.port))
}

func (p *postgres) newDatabase(name string) (url string) {
	p.run("createdb", "-h", "127.0.0.1", "-p", strconv.Itoa(p.port), "-U", "planner", name)
	return fmt.Sprintf("postgres://planner:%s@127.0.0.1:%d/%s?sslmode=disable", password, p.port, name)
}
