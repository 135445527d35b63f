package config

import (
	"bytes"
	"os"
	"testing"
)

func TestCommittedSchemaIsCurrent(t *testing.T) {
	committed, err := os.ReadFile("../../docs/config.schema.json")
	must(t, err)
	if !bytes.Equal(bytes.ReplaceAll(committed, []byte("\r"), nil), Schema()) {
		t.Error("the schema is out of date; run: go run ./cmd/pipeline schema > docs/config.schema.json")
	}
}
