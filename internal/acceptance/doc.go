// Package acceptance holds the tests that build the programs and use them as a user does.
package acceptance
