package decimal

import (
	"encoding/binary"
	"math/big"
	"math/bits"
	"sync"
)

type uint128 struct{ high, low uint64 }

// wordDigits is the most digits that always fit in 64 bits.
const wordDigits = 19

var powers = func() (table [wordDigits + 1]uint64) {
	table[0] = 1
	for i := range wordDigits {
		table[i+1] = 10 * table[i]
	}
	return table
}()

func (x uint128) less(y uint128) bool { return x.high < y.high || x.high == y.high && x.low < y.low }

func (x uint128) plus(y uint128) (sum uint128, fits bool) {
	low, carry := bits.Add64(x.low, y.low, 0)
	high, carry := bits.Add64(x.high, y.high, carry)
	return uint128{high, low}, carry == 0
}

func (x uint128) minus(y uint128) uint128 {
	low, borrow := bits.Sub64(x.low, y.low, 0)
	return uint128{x.high - y.high - borrow, low}
}

func (x uint128) times(y uint64) (product uint128, fits bool) {
	middle, low := bits.Mul64(x.low, y)
	top, high := bits.Mul64(x.high, y)
	high, carry := bits.Add64(high, middle, 0)
	return uint128{high, low}, top|carry == 0
}

func (x uint128) timesPower(power int) (product uint128, fits bool) {
	for fits = true; power > wordDigits && fits; power -= wordDigits {
		x, fits = x.times(powers[wordDigits])
	}
	if !fits {
		return x, false
	}
	return x.times(powers[power])
}

func (x uint128) divide(y uint64) (quotient uint128, rest uint64) {
	if x.high != 0 {
		quotient.high, rest = x.high/y, x.high%y
	}
	quotient.low, rest = bits.Div64(rest, x.low, y)
	return quotient, rest
}

func (x uint128) big() *big.Int {
	if x.high == 0 {
		return new(big.Int).SetUint64(x.low)
	}
	var bytes [16]byte
	binary.BigEndian.PutUint64(bytes[:8], x.high)
	binary.BigEndian.PutUint64(bytes[8:], x.low)
	return new(big.Int).SetBytes(bytes[:])
}

// bigPowers span the products of two floats.
var bigPowers = sync.OnceValue(func() []*big.Int {
	table := []*big.Int{big.NewInt(1)}
	for i := range 750 {
		table = append(table, new(big.Int).Mul(table[i], big.NewInt(10)))
	}
	return table
})

// bigPower returns a power of ten, which must not be written to.
func bigPower(power int) *big.Int {
	if table := bigPowers(); power < len(table) {
		return table[power]
	}
	return new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(power)), nil)
}
