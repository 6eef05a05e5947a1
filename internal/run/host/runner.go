package host

import (
	"bufio"
	"context"
	"io"
	"os"
	"slices"
	"strconv"
	"strings"
)

// maxHandshake is far more than a handshake with a certificate needs, and less than go-plugin's limit on a line.
const maxHandshake = 16 << 10

// A commandRunner starts a plugin's program for go-plugin. go-plugin's own runner stops reading stdout at a line of
// over 64 KiB, which blocks the plugin. This one shows go-plugin only the first line, and logs the rest as stderr.
type commandRunner struct {
	*process
	handshake, errorPipe io.ReadCloser
}

func (r *commandRunner) Start(context.Context) error {
	stdout, err := r.command.StdoutPipe()
	if err != nil {
		return err
	}
	r.errorPipe, err = r.command.StderrPipe()
	if err != nil {
		return err
	}
	if err := r.command.Start(); err != nil {
		return err
	}
	reader, writer := io.Pipe()
	r.handshake = reader
	go func() {
		defer func() { _ = writer.Close() }()
		buffered := bufio.NewReaderSize(stdout, maxHandshake)
		if line, _, err := buffered.ReadLine(); err == nil {
			_, _ = io.WriteString(writer, string(line)+"\n")
		}
		_, _ = io.Copy(r.stderr, buffered)
	}()
	return nil
}

func (r *commandRunner) Kill(context.Context) error {
	r.kill()
	return nil
}

// ID returns the id of the process, or "" if there is none.
func (r *commandRunner) ID() string {
	if r.command.Process == nil {
		return ""
	}
	return strconv.Itoa(r.command.Process.Pid)
}

func (r *commandRunner) Wait(context.Context) error      { return r.command.Wait() }
func (r *commandRunner) Stdout() io.ReadCloser           { return r.handshake }
func (r *commandRunner) Stderr() io.ReadCloser           { return r.errorPipe }
func (r *commandRunner) Name() string                    { return r.command.Path }
func (r *commandRunner) Diagnose(context.Context) string { return "" }

// PluginToHost changes nothing, since the plugin runs on this machine.
func (r *commandRunner) PluginToHost(network, address string) (string, string, error) {
	return network, address, nil
}

// HostToPlugin changes nothing either.
func (r *commandRunner) HostToPlugin(network, address string) (string, string, error) {
	return network, address, nil
}

// pluginEnvironment returns this program's environment without the variables that may hold the database's password.
func pluginEnvironment() []string {
	secret := []string{"RESTOCK_DATABASE", "PGPASSWORD", "PGSSLPASSWORD"}
	return slices.DeleteFunc(os.Environ(), func(variable string) bool {
		name, _, _ := strings.Cut(variable, "=")
		return slices.Contains(secret, strings.ToUpper(name)) // Windows ignores the case of a name
	})
}
