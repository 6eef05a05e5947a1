// Package database owns what all uses of SQLite and PostgreSQL share: their addresses, the care for the passwords in
// those, and the causes of a failed connection. It also reads a user's tables from them, without changing anything.
package database

import (
	"cmp"
	"crypto/tls"
	"crypto/x509"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"

	"github.com/restock-sim/restock/core/fault"
)

const connectTimeout = 10 * time.Second

// Configure reads the address of a server. An error is about the given place, and never holds the password.
func Configure(place, address string) (*pgx.ConnConfig, error) {
	malformed := fault.At(place, "must be an SQLite file, or a URL such as postgres://user:password@host/name, "+
		"with any / ? # @ in the password percent-encoded (@ is %%40)")
	if !isUnambiguousURL(address) {
		return nil, malformed
	}
	config, err := pgx.ParseConfig(address)
	if err == nil {
		config.ConnectTimeout = cmp.Or(config.ConnectTimeout, connectTimeout)
		return config, nil
	}
	// The cause is taken from the address without its passwords, so it cannot quote a part of one.
	_, err = pgx.ParseConfig(WithoutPasswords(address))
	unparsed, ok := errors.AsType[*pgconn.ParseConfigError](err)
	if !ok {
		return nil, malformed
	}
	unparsed.ConnString = ""
	return nil, fault.At(place, "%s", explainSetting(strings.TrimPrefix(unparsed.Error(), "cannot parse ``: ")))
}

// explainSetting words the driver's complaint about a setting, which it gives only as text.
func explainSetting(cause string) string {
	switch {
	case strings.Contains(cause, "sslmode is invalid"):
		return "has an unknown sslmode, in the URL or in $PGSSLMODE; " +
			"choose from disable, allow, prefer, require, verify-ca, verify-full"
	case strings.Contains(cause, " CA "):
		return "has an sslrootcert that cannot be used: " + cause + "; name the PEM file of the server's authority"
	case strings.Contains(cause, "as URL"): // which may quote what follows an & in a password
		return "has a malformed parameter; write them as in ?sslmode=require&connect_timeout=5"
	}
	return "has a setting that cannot be used: " + cause
}

// PostgreSQL's error codes, and one class of them.
const (
	notAuthorizedClass = "28"
	noSuchDatabase     = "3D000"
	unknownSetting     = "42704"
	wrongSetting       = "22023"
	notPermitted       = "42501"
	isReadOnly         = "25006"
	noSuchTable        = "42P01"
)

// ConnectFailure explains why a first connection has failed. That is an input error if the address is at fault.
func ConnectFailure(place string, err error) error {
	refusal, answered := errors.AsType[*pgconn.PgError](err)
	_, isUnverified := errors.AsType[*tls.CertificateVerificationError](err)
	_, isUnknown := errors.AsType[x509.UnknownAuthorityError](err)
	switch {
	case answered && strings.Contains(refusal.Message, "no encryption"):
		return fault.At(place, "the server refuses: %s; if it takes only encrypted connections, give sslmode=require",
			refusal.Message)
	case answered && (strings.HasPrefix(refusal.Code, notAuthorizedClass) ||
		slices.Contains([]string{noSuchDatabase, unknownSetting, wrongSetting, notPermitted}, refusal.Code)):
		return fault.At(place, "the server refuses: %s", refusal.Message)
	case answered:
	case isUnverified || isUnknown:
		_, cause, _ := strings.Cut(err.Error(), "x509: ")
		cause, _, _ = strings.Cut(cause, "\n")
		return fault.At(place, "the server's certificate is not accepted (%s); name the file of its authority with "+
			"sslrootcert, and the host as the certificate does", cause)
	case lacksOnlyTLS(err):
		return fault.At(place, "the server does not offer the encryption that sslmode asks for; turn on ssl there, "+
			"or give sslmode=disable on a network that you trust")
	}
	return fmt.Errorf("the database cannot be reached: %w", err)
}

// lacksOnlyTLS reports whether the last attempt to connect found a server without TLS. Where sslmode allows, another
// attempt follows, and fails for its own cause.
func lacksOnlyTLS(err error) bool {
	return strings.HasSuffix(err.Error(), "server refused TLS connection")
}

// Denial returns the server's words if it has refused a statement for want of the right to it, and otherwise "".
func Denial(err error) string {
	refusal, answered := errors.AsType[*pgconn.PgError](err)
	if answered && (refusal.Code == notPermitted || refusal.Code == isReadOnly) {
		return refusal.Message
	}
	return ""
}
