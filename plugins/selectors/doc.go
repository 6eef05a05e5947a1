// Package selectors has a package below it for each stock selector. Its tests hold them to their guarantees.
package selectors
