// Command pipeline maps structures and their properties with SOAP and kernel
// principal covariates regression.
package main

import (
	"os"

	"soapmap/internal/cli"
)

func main() { os.Exit(cli.Main()) }
