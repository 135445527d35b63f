package cache

import (
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"hash"
	"os"
)

// Key names an entry by all that went into it.
type Key [sha256.Size]byte

func (k Key) String() string { return hex.EncodeToString(k[:]) }

// KeyBuilder digests the inputs of a result, in order.
type KeyBuilder struct {
	digest hash.Hash
	err    error
}

// NewKey starts the key of a kind of result. It covers the running program, so
// that no other build's numbers are ever used.
func NewKey(kind string) *KeyBuilder {
	b := &KeyBuilder{digest: sha256.New()}
	path, err := os.Executable()
	if err != nil {
		return b.fail(err)
	}
	program, err := os.Stat(path)
	if err != nil {
		return b.fail(err)
	}
	return b.Settings(kind, program.Size(), program.ModTime().UnixNano())
}

// Settings adds values, such as options and the fingerprints of structures, as
// JSON sees them: only exported fields count.
func (b *KeyBuilder) Settings(values ...any) *KeyBuilder {
	return b.fail(json.NewEncoder(b.digest).Encode(values))
}

// Sum returns the key. After an error the cache must not be used.
func (b *KeyBuilder) Sum() (Key, error) { return Key(b.digest.Sum(nil)), b.err }

func (b *KeyBuilder) fail(err error) *KeyBuilder {
	b.err = errors.Join(b.err, err)
	return b
}
