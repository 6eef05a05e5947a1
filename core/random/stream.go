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
