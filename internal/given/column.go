package given

import (
	"math"
	"slices"

	"github.com/netreopt/netreopt/internal/decimal"
)

// A Column is a list of values in the least memory that they allow: none while all
// are the same, four bytes each while all are small integers, and otherwise floats.
type Column struct {
	length, room int // room is the length that is expected

	same   float64
	small  []int32
	floats []float64
	longs  []*decimal.Number // beside the floats, as far as any is long

	// The census covers the first values, and goes further only when a question needs it.
	census  *Census
	counted int
}

const smallInf = math.MinInt32

// ColumnOf takes over a list of floats.
func ColumnOf(floats []float64) Column { return Column{length: len(floats), floats: floats} }

// SameColumn has one float so many times.
func SameColumn(x float64, length int) Column { return Column{length: length, same: x} }

// Len returns the number of values.
func (c *Column) Len() int { return c.length }

// Reserve says how long the column is expected to grow.
func (c *Column) Reserve(length int) { c.room = length }

// At returns a value.
func (c *Column) At(i int) Value {
	if i < len(c.longs) {
		return Value{c.floats[i], c.longs[i]}
	}
	return Value{float: c.Float(i)}
}

// Float returns a value's float.
func (c *Column) Float(i int) float64 {
	switch {
	case c.floats != nil:
		return c.floats[i]
	case c.small == nil:
		return c.same
	case c.small[i] == smallInf:
		return Inf.float
	}
	return float64(c.small[i])
}

// Floats returns the float of each value, for a pass that reads all. They are good until the next Append.
func (c *Column) Floats() []float64 {
	if c.floats == nil {
		floats := make([]float64, c.length, max(c.length, c.room))
		for i := range floats {
			floats[i] = c.Float(i)
		}
		c.floats, c.small = floats, nil
	}
	return c.floats
}

// Open returns the floats to be written to, until the next call of any method. It is nil if some values have more digits.
func (c *Column) Open() []float64 {
	if len(c.longs) > 0 {
		return nil
	}
	c.census, c.counted = nil, 0
	return c.Floats()
}

// AllShortest reports whether every value is known to be the shortest decimal that gives its float.
func (c *Column) AllShortest() bool { return len(c.longs) == 0 }

// Same returns the value that all have, if that is known.
func (c *Column) Same() (Value, bool) { return Value{float: c.same}, c.floats == nil && c.small == nil }

// AllZero reports whether every value is known to be zero.
func (c *Column) AllZero() bool {
	same, isSame := c.Same()
	return isSame && same.IsZero()
}

// Distinct returns how many values, from the first, show all that the column has.
func (c *Column) Distinct() int {
	if _, isSame := c.Same(); isSame {
		return min(c.length, 1)
	}
	return c.length
}

// IsWhole reports whether it is known that no value has a fraction.
func (c *Column) IsWhole() bool {
	return c.small != nil || c.floats == nil && c.same == math.Trunc(c.same)
}

// Append adds a value.
func (c *Column) Append(v Value) {
	c.length++
	switch {
	case c.floats != nil:
		c.floats = append(withRoom(c.floats, c.room), 0)
	case c.small != nil:
		c.small = append(withRoom(c.small, c.room), 0)
	case c.length == 1:
		c.same = v.float
	}
	c.store(c.length-1, v)
}

// withRoom grows a full list at once to the length expected. Like append, it grows one that is only a little short by more.
func withRoom[T any](list []T, room int) []T {
	if len(list) == cap(list) && room > len(list) {
		return slices.Grow(list, room-len(list))
	}
	return list
}

// Set replaces a value.
func (c *Column) Set(i int, v Value) {
	if i < c.counted {
		c.census.add(c.At(i), -1)
		c.census.add(v, 1)
	}
	c.store(i, v)
}

func (c *Column) store(i int, v Value) {
	if c.floats == nil && v.long == nil && c.storeSmall(i, v.float) {
		return
	}
	c.Floats()[i] = v.float
	if v.long != nil && i >= len(c.longs) {
		c.longs = append(withRoom(c.longs, c.room), make([]*decimal.Number, i+1-len(c.longs))...)
	}
	if i < len(c.longs) {
		c.longs[i] = v.long
	}
}

// storeSmall reports whether a column with no floats could take a value.
func (c *Column) storeSmall(i int, x float64) bool {
	if c.small == nil && x == c.same {
		return true
	}
	small, fits := toSmall(x)
	if fits && c.small == nil {
		var others int32
		others, fits = toSmall(c.same)
		if fits {
			c.small = slices.Repeat([]int32{others}, c.length)
		}
	}
	if fits {
		c.small[i] = small
	}
	return fits
}

func toSmall(x float64) (small int32, fits bool) {
	if math.Abs(x) <= math.MaxInt32 {
		return int32(x), float64(int32(x)) == x
	}
	return smallInf, x == Inf.float
}

// Truncate drops the values from an index on.
func (c *Column) Truncate(length int) {
	for ; c.counted > length; c.counted-- {
		c.census.add(c.At(c.counted-1), -1)
	}
	c.length = length
	c.small = c.small[:min(length, len(c.small))]
	c.floats = c.floats[:min(length, len(c.floats))]
	c.longs = c.longs[:min(length, len(c.longs))]
}

// Clone returns a copy that shares no memory that changes.
func (c *Column) Clone() Column {
	clone := *c
	clone.small, clone.floats, clone.longs = slices.Clone(c.small), slices.Clone(c.floats), slices.Clone(c.longs)
	if c.census != nil {
		clone.census = new(*c.census)
	}
	return clone
}

// Shows reports whether the column's census passes a test that more values can only help.
// It counts little further than it must, and a later call counts nothing again.
func (c *Column) Shows(test func(*Census) bool) bool {
	if c.IsWhole() {
		return false
	}
	if c.census == nil {
		c.census = new(Census)
	}
	for !test(c.census) {
		if c.counted == c.length {
			return false
		}
		for end := min(c.counted+c.counted/8+1, c.length); c.counted < end; c.counted++ {
			c.census.add(c.At(c.counted), 1)
		}
	}
	return true
}
