package decimal

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"
)

func rational(t *testing.T, text string) *big.Rat {
	t.Helper()
	r, ok := new(big.Rat).SetString(text)
	if !ok {
		t.Fatalf("%q is not a number", text)
	}
	return r
}

// draw makes numbers on both sides of 64 and 128 bits, with runs of zeros and nines.
func draw(t *testing.T, random *rand.Rand) (Number, *big.Rat) {
	alphabet := []string{"0123456789", "09", "0", "9", "0001"}[random.IntN(5)]
	digits := make([]byte, 1+random.IntN([]int{3, 22, 45}[random.IntN(3)]))
	for i := range digits {
		digits[i] = alphabet[random.IntN(len(alphabet))]
	}
	point, spread := random.IntN(len(digits)+1), []int{1, 25, 340}[random.IntN(3)]
	text := fmt.Sprintf("%s%s.%se%d", []string{"", "-"}[random.IntN(2)], digits[:point], digits[point:], random.IntN(2*spread)-spread)
	x, err := Parse([]byte(text))
	if err != nil {
		t.Fatalf("%s %v", text, err)
	}
	return x, rational(t, text)
}

func TestAgainstRationals(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 20_000 {
		x, a := draw(t, random)
		y, b := draw(t, random)
		for name, c := range map[string]struct {
			got  Number
			want *big.Rat
		}{
			"plus": {x.Plus(y), new(big.Rat).Add(a, b)}, "minus": {x.Minus(y), new(big.Rat).Sub(a, b)},
			"times": {x.Times(y), new(big.Rat).Mul(a, b)}, "trim": {x.Trim(), a}, "and back": {x.Plus(y).Minus(y), a},
		} {
			if rational(t, c.got.String()).Cmp(c.want) != 0 || c.got.Sign() != c.want.Sign() {
				t.Fatalf("%v %s %v is not %v", x, name, y, c.got)
			}
		}
		nearest, _ := a.Float64()
		if x.Cmp(y) != a.Cmp(b) || x.Float() != nearest || math.Abs(x.Near()-nearest) > math.Abs(nearest)/(1<<51) {
			t.Fatalf("%v: against %v it is %d, and as a float %v or %v", x, y, x.Cmp(y), x.Float(), x.Near())
		}
		if !x.IsZero() {
			checkDigits(t, x, a, random.IntN(26)-3-x.Order())
		}
	}
}

func checkDigits(t *testing.T, x Number, a *big.Rat, places int) {
	digits := strings.Trim(strings.NewReplacer("-", "", ".", "").Replace(x.String()), "0")
	if x.Digits() != len(digits) || x.Order()+x.Places() != len(digits) {
		t.Fatalf("%v has %d digits, %d places and the order %d", x, x.Digits(), x.Places(), x.Order())
	}
	scaled := new(big.Rat).Mul(a, rational(t, "1e"+strconv.Itoa(places)))
	floor := new(big.Int).Div(scaled.Num(), scaled.Denom())
	got, fit := x.Floor(places)
	if fit == TooLarge != (floor.CmpAbs(big.NewInt(math.MaxInt64)) > 0) {
		t.Fatalf("%v at %d places has the fit %d", x, places, fit)
	}
	if fit != TooLarge && (got != floor.Int64() || fit == Exact != scaled.IsInt()) {
		t.Fatalf("%v at %d places is not %d with the fit %d", x, places, got, fit)
	}
	within := x.PlacesWithin(4321)
	if x.Abs().Shift(within).Cmp(Whole(4321)) > 0 || x.Abs().Shift(within+1).Cmp(Whole(4321)) <= 0 {
		t.Fatalf("%v is not within 4321 up to %d places", x, within)
	}
}

func TestFloatsAreTheirShortestDecimals(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	values := []float64{0, 0.1, -1e22, 1e23, 5e-324, math.MaxFloat64, 1 << 53, 1 << 60}
	for range 5000 {
		values = append(values, random.NormFloat64()*math.Pow10(random.IntN(600)-300), float64(random.IntN(1e6))/1e3)
	}
	for _, x := range values {
		if got, want := FromFloat(x).String(), strconv.FormatFloat(x, 'f', -1, 64); got != want {
			t.Fatalf("got %s, want %s", got, want)
		}
	}
}

func TestRounding(t *testing.T) {
	for _, c := range []struct{ tenths, floor, round, ceil int64 }{{14, 1, 1, 2}, {15, 1, 2, 2}, {-15, -2, -2, -1}, {-4, -1, 0, 0}, {30, 3, 3, 3}} {
		x := New(c.tenths, 1)
		floor, _ := x.Floor(0)
		round, _ := x.Round(0)
		ceil, _ := x.Ceil(0)
		if floor != c.floor || round != c.round || ceil != c.ceil {
			t.Errorf("%v gives %d, %d and %d", x, floor, round, ceil)
		}
	}
	if got := Whole128(-1, 0).String(); got != "-18446744073709551616" {
		t.Errorf("-2^64 is %s", got)
	}
}

func TestRefusals(t *testing.T) {
	for text, want := range map[string]error{
		"": ErrSyntax, "-": ErrSyntax, ".": ErrSyntax, "e5": ErrSyntax, "1e": ErrSyntax, "1.2.3": ErrSyntax, "1e99999": ErrSyntax,
		"nan": ErrSyntax, "1,5": ErrComma, strings.Repeat("1", MaxDigits+1): ErrLong,
	} {
		if _, err := Parse([]byte(text)); !errors.Is(err, want) {
			t.Errorf("%.20q: got %v, want %v", text, err, want)
		}
	}
}
