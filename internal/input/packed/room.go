package packed

// A Room is how much a file may expand to. A workbook or a Parquet file can repeat a cell or a text by giving a count,
// so a few hundred bytes could otherwise stand for gigabytes.
type Room struct{ Cells, Bytes int }

// RoomOf returns the room of a file of so many bytes. Each figure that differs from its neighbours takes some of them,
// so only a table that is nearly all repetition goes beyond it.
func RoomOf(size int) Room {
	const leastCells, cellsPerByte = 2_000_000, 200
	const leastBytes, bytesPerByte = 64 << 20, 1000
	return Room{Cells: leastCells + cellsPerByte*size, Bytes: leastBytes + bytesPerByte*size}
}

// BeyondRoom is what a message says of a file that needs more than its room.
const BeyondRoom = "repeats its cells or their text to more than the limit for a file of its size; " +
	"delete the rows and columns that are only filled down or across, or save it as CSV"

// Take uses up room for copies of a text, and reports whether there was enough.
func (r *Room) Take(copies int, text string) bool {
	if copies > r.Cells || copies*len(text) > r.Bytes {
		return false
	}
	r.Cells -= copies
	r.Bytes -= copies * len(text)
	return true
}
