// Package promises has only tests. They check that all that the last release offered is still there: exported Go names,
// the plugin protocol, flags, scenario keys, components and JSON fields. Additions pass.
//
// What the release offered is kept in testdata/released, so the tests need no history. `make promises` renews it.
package promises
