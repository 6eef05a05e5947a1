// Command restock finds the replenishment policy that costs least for an item.
package main

import (
	"os"

	"github.com/restock-sim/restock/internal/cli"
)

func main() { os.Exit(cli.Main(os.Args[1:], os.Stdout, os.Stderr)) }
