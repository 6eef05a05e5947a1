//go:build unix

package postgrestest

import (
	"fmt"
	"net"
	"os"
	"os/exec"
	"os/user"
	"path/filepath"
	"strconv"
	"sync/atomic"
	"syscall"
	"testing"
)

// Password is that of the server's one user.
const Password = "s3cret-word"

// A Server runs until its test ends.
type Server struct {
	programs, folder string
	port             int
	owner            *syscall.Credential // PostgreSQL refuses to run as root
	databases        atomic.Int64
}

// Start starts a server. Without PostgreSQL it skips the test, except in CI, where it fails it.
func Start(t *testing.T) *Server {
	t.Helper()
	s := &Server{programs: findPrograms(t)}
	listener := listen(t)
	s.port = portOf(listener)
	check(t, listener.Close())

	var err error
	s.folder, err = os.MkdirTemp("", "restock-postgres") //nolint:usetesting // another user must be able to reach it
	check(t, err)
	t.Cleanup(func() { _ = os.RemoveAll(s.folder) })
	if account, err := user.Lookup("postgres"); err == nil && os.Geteuid() == 0 {
		uid, _ := strconv.Atoi(account.Uid)
		gid, _ := strconv.Atoi(account.Gid)
		s.owner = &syscall.Credential{Uid: uint32(uid), Gid: uint32(gid)}
		check(t, os.Chown(s.folder, uid, gid))
	}
	check(t, os.WriteFile(filepath.Join(s.folder, "password"), []byte(Password), 0o644))
	// A hash by md5 takes far less time for each connection than the default one.
	s.run(t, "initdb", "-D", "data", "-U", "planner", "--pwfile", "password", "-A", "md5", "-E", "UTF8", "--no-sync")
	s.Resume(t)
	t.Cleanup(func() { s.Crash(t) })
	return s
}

func findPrograms(t *testing.T) string {
	t.Helper()
	if debian, _ := filepath.Glob("/usr/lib/postgresql/*/bin/initdb"); len(debian) > 0 {
		return filepath.Dir(debian[0])
	}
	initdb, err := exec.LookPath("initdb")
	if err != nil && os.Getenv("CI") == "" {
		t.Skip("this test needs PostgreSQL")
	}
	check(t, err)
	return filepath.Dir(initdb)
}

// Crash stops the server without a proper shutdown.
func (s *Server) Crash(t *testing.T) {
	t.Helper()
	s.run(t, "pg_ctl", "stop", "-w", "-D", "data", "-m", "immediate")
}

// Resume starts the server on the data that it has.
func (s *Server) Resume(t *testing.T) {
	t.Helper()
	options := fmt.Sprintf("-h 127.0.0.1 -p %d -k '' -c fsync=off -c max_connections=200", s.port)
	s.run(t, "pg_ctl", "start", "-w", "-D", "data", "-l", "log", "-o", options)
}

// NewDatabase creates an empty database, and returns its URL.
func (s *Server) NewDatabase(t *testing.T) string {
	t.Helper()
	name := fmt.Sprint("plans", s.databases.Add(1))
	s.run(t, "createdb", "-h", "127.0.0.1", "-p", strconv.Itoa(s.port), "-U", "planner", name)
	return fmt.Sprintf("postgres://planner:%s@127.0.0.1:%d/%s?sslmode=disable", Password, s.port, name)
}

func (s *Server) run(t *testing.T, program string, args ...string) {
	t.Helper()
	command := exec.Command(filepath.Join(s.programs, program), args...)
	command.Dir = s.folder
	command.SysProcAttr = &syscall.SysProcAttr{Credential: s.owner}
	command.Env = append(os.Environ(), "PGPASSWORD="+Password, "LC_ALL=C")
	if output, err := command.CombinedOutput(); err != nil {
		t.Fatalf("%s: %v\n%s", program, err, output)
	}
}

func listen(t *testing.T) net.Listener {
	t.Helper()
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	check(t, err)
	return listener
}

func portOf(listener net.Listener) int { return listener.Addr().(*net.TCPAddr).Port }

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
