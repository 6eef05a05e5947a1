// Package random owns the streams of random numbers and the distributions of demand and lead time.
package random

import (
	"crypto/sha256"
	"encoding/binary"
	"math/rand/v2"
)

// A Stream is the random numbers of one source in one replication.
type Stream struct {
	*rand.Rand
	bits rand.PCG
}

// NewStream returns the stream that belongs to a seed, a source's name and a replication's number.
// Nothing else enters, so neither the order of the work nor the number of cores changes a result.
func NewStream(seed int64, source string, replication int64) *Stream {
	key := make([]byte, 0, 64)
	key = binary.LittleEndian.AppendUint64(key, uint64(seed))
	key = binary.LittleEndian.AppendUint64(key, uint64(replication))
	digest := sha256.Sum256(append(key, source...))

	stream := new(Stream)
	stream.bits.Seed(binary.LittleEndian.Uint64(digest[:]), binary.LittleEndian.Uint64(digest[8:]))
	stream.Rand = rand.New(&stream.bits)
	return stream
}

// Branches are the streams of many occasions within one source and replication, such as its periods.
type Branches struct {
	root   [2]uint64
	stream Stream
}

// Branches takes the next numbers of the stream for the root of its branches.
func (s *Stream) Branches() *Branches {
	b := &Branches{root: [2]uint64{s.bits.Uint64(), s.bits.Uint64()}}
	b.stream.Rand = rand.New(&b.stream.bits)
	return b
}

// At returns the stream of an occasion, from its start. It is valid until the next call.
func (b *Branches) At(occasion int) *Stream {
	b.stream.bits.Seed(scramble(b.root[0]+uint64(occasion)), scramble(b.root[1]+uint64(occasion)))
	return &b.stream
}

// scramble is the output function of SplitMix64, which makes neighbouring numbers unrelated.
func scramble(x uint64) uint64 {
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}
