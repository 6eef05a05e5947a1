//go:build unix

package postgrestest

import (
	"bytes"
	"context"
	"io"
	"net"
	"net/url"
	"sync/atomic"
	"testing"
)

// A Fault is what a proxy does to a connection.
type Fault int

// The faults.
const (
	Drop    Fault = iota // both sides see the connection end
	Silence              // both sides keep the connection, but nothing more reaches the server
)

// A Proxy stands between a client and a database.
type Proxy struct {
	URL string // of the database, through the proxy

	trap   atomic.Pointer[trap]
	silent atomic.Bool
}

type trap struct {
	text  []byte
	fault Fault
}

// NewProxy starts a proxy for the database at a URL. It runs until the test ends.
func NewProxy(t *testing.T, database string) *Proxy {
	t.Helper()
	address, err := url.Parse(database)
	check(t, err)
	server := address.Host
	listener := listen(t)
	t.Cleanup(func() { _ = listener.Close() })
	address.Host = listener.Addr().String()
	p := &Proxy{URL: address.String()}
	ctx, cancel := context.WithCancel(context.Background())
	t.Cleanup(cancel)
	go func() {
		for {
			client, err := listener.Accept()
			if err != nil {
				return
			}
			go p.relay(ctx, client, server)
		}
	}()
	return p
}

// FailOnce applies a fault to the next connection on which the client sends some text, before the text is passed on.
func (p *Proxy) FailOnce(text string, fault Fault) { p.trap.Store(&trap{[]byte(text), fault}) }

// HasFailed reports whether the fault of FailOnce has happened.
func (p *Proxy) HasFailed() bool { return p.trap.Load() == nil }

// SilenceAll applies Silence to every connection, present and future.
func (p *Proxy) SilenceAll() { p.silent.Store(true) }

func (p *Proxy) relay(ctx context.Context, client net.Conn, address string) {
	defer func() { _ = client.Close() }()
	server, err := net.Dial("tcp", address)
	if err != nil {
		return
	}
	defer func() { _ = server.Close() }()
	go func() { _, _ = io.Copy(client, server) }()

	buffer := make([]byte, 64<<10)
	for {
		count, err := client.Read(buffer)
		if err != nil {
			return
		}
		trap := p.trap.Load()
		sprung := trap != nil && bytes.Contains(buffer[:count], trap.text) && p.trap.CompareAndSwap(trap, nil)
		if sprung && trap.fault == Drop {
			return
		}
		if sprung || p.silent.Load() {
			<-ctx.Done()
			return
		}
		if _, err := server.Write(buffer[:count]); err != nil {
			return
		}
	}
}
