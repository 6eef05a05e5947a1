// Package policies has a package below it for each stock policy. Its tests check their orders by hand.
package policies
