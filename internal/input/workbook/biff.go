package workbook

import (
	"encoding/binary"
	"math"
	"unicode/utf16"
)

// This file reads the records and strings of BIFF8, the format of Excel 97 to 2003, as [MS-XLS] defines them.

const continueRecord = 0x003C

// A damage is a fault in the structure of a file.
type damage string

func (d damage) Error() string { return string(d) }

const errCutShort damage = "a record is cut short"

// A record is one record with those that continue it. Reading beyond its end gives zeros and sets its error.
type record struct {
	id    uint16
	data  []byte   // what is left of the current part
	parts [][]byte // the parts after it
	err   error
}

// nextRecord splits the first record off a stream.
func nextRecord(stream []byte) (r *record, rest []byte, err error) {
	const headerSize = 4
	for r == nil || len(stream) >= headerSize && binary.LittleEndian.Uint16(stream) == continueRecord {
		if len(stream) < headerSize {
			return nil, nil, errCutShort
		}
		end := headerSize + int(binary.LittleEndian.Uint16(stream[2:]))
		if end > len(stream) {
			return nil, nil, errCutShort
		}
		if r == nil {
			r = &record{id: binary.LittleEndian.Uint16(stream), data: stream[headerSize:end]}
		} else {
			r.parts = append(r.parts, stream[headerSize:end])
		}
		stream = stream[end:]
	}
	return r, stream, nil
}

// hasMore reports whether anything is left, and moves to the next part if the current one is used up.
func (r *record) hasMore() bool {
	for len(r.data) == 0 && len(r.parts) > 0 {
		r.data = r.parts[0]
		r.parts = r.parts[1:]
	}
	return len(r.data) > 0
}

// unsigned reads a little-endian number of so many bytes.
func (r *record) unsigned(size int) (value uint64) {
	for i := range size {
		if !r.hasMore() {
			r.err = errCutShort
			return 0
		}
		value |= uint64(r.data[0]) << (8 * i)
		r.data = r.data[1:]
	}
	return value
}

func (r *record) byte() int  { return int(r.unsigned(1)) }
func (r *record) word() int  { return int(r.unsigned(2)) }
func (r *record) dword() int { return int(r.unsigned(4)) }

func (r *record) skip(size int) {
	for size > 0 && r.hasMore() {
		step := min(size, len(r.data))
		r.data = r.data[step:]
		size -= step
	}
	if size > 0 {
		r.err = errCutShort
	}
}

// text reads a string of so many characters, from its flags on. Each part that the characters run into starts
// with flags of its own, which say whether they have one byte or two from there.
func (r *record) text(length int) string {
	const isWide, hasPhonetics, hasRuns = 0x01, 0x04, 0x08
	const runSize = 4 // bytes, of each change of font within the string
	flags := r.byte()
	trailing := 0
	if flags&hasRuns != 0 {
		trailing += runSize * r.word()
	}
	if flags&hasPhonetics != 0 {
		trailing += r.dword()
	}
	var units []uint16
	for len(units) < length && r.err == nil {
		if len(r.data) == 0 {
			flags = r.byte()
		}
		units = append(units, uint16(r.unsigned(1+flags&isWide)))
	}
	r.skip(trailing)
	return string(utf16.Decode(units))
}

// packedNumber reads an RK number: the upper 30 bits of a float or a signed whole number, which may be in
// hundredths.
func (r *record) packedNumber() float64 {
	const inHundredths, isWhole = 0x01, 0x02
	const flagBits = 2
	bits := uint32(r.unsigned(4))
	value := math.Float64frombits(uint64(bits>>flagBits) << (32 + flagBits))
	if bits&isWhole != 0 {
		value = float64(int32(bits) >> flagBits)
	}
	if bits&inHundredths != 0 {
		value /= 100
	}
	return value
}
