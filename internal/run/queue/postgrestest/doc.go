// Package postgrestest gives tests a PostgreSQL server of their own on loopback, and a proxy that loses connections.
package postgrestest
