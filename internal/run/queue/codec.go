package queue

import (
	"bytes"
	"cmp"
	"crypto/sha256"
	"encoding/hex"
	"math"
	"sync"

	"github.com/fxamacker/cbor/v2"
	"github.com/klauspost/compress/s2"
)

// A codec writes values as CBOR, in a fraction of the time that JSON takes. A field has the name that it has in JSON,
// unless it has a cbor tag, so a later build reads what an earlier one has stored. Equal values give equal bytes.
type codec struct {
	cbor.UserBufferEncMode
	cbor.DecMode
	scratch *sync.Pool // of *bytes.Buffer, which spares the garbage collector many times what is stored
}

func newCodec() (codec, error) {
	encoder, encoderErr := cbor.EncOptions{
		Sort: cbor.SortBytewiseLexical, OmitEmpty: cbor.OmitEmptyGoValue, Time: cbor.TimeRFC3339Nano,
	}.UserBufferEncMode()
	decoder, err := cbor.DecOptions{
		UTF8:             cbor.UTF8DecodeInvalid, // a file's name may be any bytes
		MaxArrayElements: math.MaxInt32, MaxMapPairs: math.MaxInt32,
	}.DecMode()
	scratch := &sync.Pool{New: func() any { return new(bytes.Buffer) }}
	return codec{encoder, decoder, scratch}, cmp.Or(encoderErr, err)
}

// buffer lends an empty buffer.
func (c codec) buffer() (_ *bytes.Buffer, giveBack func()) {
	buffer := c.scratch.Get().(*bytes.Buffer)
	buffer.Reset()
	return buffer, func() { c.scratch.Put(buffer) }
}

// pack returns a value as a column holds it. Compressing it here takes less time than sending it whole would.
func (c codec) pack(value any) ([]byte, error) {
	buffer, giveBack := c.buffer()
	defer giveBack()
	if err := c.MarshalToBuffer(value, buffer); err != nil {
		return nil, err
	}
	buffer.Grow(s2.MaxEncodedLen(buffer.Len()))
	return bytes.Clone(s2.Encode(buffer.AvailableBuffer(), buffer.Bytes())), nil
}

func (c codec) unpack(packed []byte, value any) error {
	buffer, giveBack := c.buffer()
	defer giveBack()
	size, _ := s2.DecodedLen(packed) // Decode finds the same fault
	buffer.Grow(size)
	encoded, err := s2.Decode(buffer.AvailableBuffer(), packed)
	if err != nil {
		return err
	}
	return c.Unmarshal(encoded, value)
}

// A key names some bytes by their content. Its length is enough to rule out a collision.
type key [keyBytes]byte

const keyBytes = 20

func keyOf(content []byte) key {
	digest := sha256.Sum256(content)
	return key(digest[:keyBytes])
}

// hash returns the key of some values, as text.
func (c codec) hash(values ...any) (string, error) {
	encoded, err := c.Marshal(values)
	sum := keyOf(encoded)
	return hex.EncodeToString(sum[:]), err
}
