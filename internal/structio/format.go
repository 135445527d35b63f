package structio

import (
	"soapmap/internal/structio/parse"
	"soapmap/internal/structio/xyz"
	"soapmap/internal/textio"
	"strings"
)

const knownNames = "*.xyz"

func isStructureFile(path string) bool { return strings.HasSuffix(textio.PlainName(path), "xyz") }

func readAnyFormat(src *parse.Source) error { return xyz.Read(src) }
