package cache

import (
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"encoding/json"
	"errors"
	"hash"
	"io"
	"math"
	"os"

	"soapmap/internal/atoms"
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

// Settings adds values as JSON sees them: only exported fields count.
func (b *KeyBuilder) Settings(values ...any) *KeyBuilder {
	text, err := json.Marshal(values)
	return b.add('s', text).fail(err)
}

// File adds the content of a file, but not its name or date.
func (b *KeyBuilder) File(path string) *KeyBuilder {
	file, err := os.Open(path)
	if err != nil {
		return b.fail(err)
	}
	defer file.Close()
	content := sha256.New()
	_, err = io.Copy(content, file)
	return b.add('f', content.Sum(nil)).fail(err)
}

// Structures adds elements, positions and cells. Unlike File, it cannot be
// fooled by a file that changes while it is read, and it ignores properties.
func (b *KeyBuilder) Structures(structures ...*atoms.Structure) *KeyBuilder {
	var data []byte
	for _, s := range structures {
		var err error
		if data, err = binary.Append(data[:0], binary.LittleEndian, &s.Cell); err != nil {
			return b.fail(err)
		}
		for i, position := range s.Positions {
			data = append(data, byte(s.Elements[i]))
			for _, x := range position {
				data = binary.LittleEndian.AppendUint64(data, math.Float64bits(x))
			}
		}
		b.add('a', data)
	}
	return b
}

// Sum returns the key. After an error the cache must not be used.
func (b *KeyBuilder) Sum() (Key, error) { return Key(b.digest.Sum(nil)), b.err }

// add frames each part, so that no two lists of parts give the same bytes.
func (b *KeyBuilder) add(tag byte, data []byte) *KeyBuilder {
	b.digest.Write(binary.LittleEndian.AppendUint64([]byte{tag}, uint64(len(data))))
	b.digest.Write(data)
	return b
}

func (b *KeyBuilder) fail(err error) *KeyBuilder {
	b.err = errors.Join(b.err, err)
	return b
}
