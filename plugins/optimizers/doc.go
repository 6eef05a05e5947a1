// Package optimizers has a package below it for each stock optimizer. Its tests run them on functions
// whose minimum is known.
package optimizers
