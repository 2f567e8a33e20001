package given

import (
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/netreopt/netreopt/solvers"
)

func value(t *testing.T, text string) Value {
	t.Helper()
	v, err := Parse(solvers.Cost, []byte(text))
	if err != nil {
		t.Fatalf("%s %v", text, err)
	}
	return v
}

func TestParse(t *testing.T) {
	for _, c := range []struct {
		kind       solvers.Kind
		text, want string
	}{
		{solvers.Cost, "9.000000", "9"},
		{solvers.Cost, "−5e-1", "-0.5"},
		{solvers.Cost, "-66227049.247211009264", "-66227049.247211009264"},
		{solvers.Cost, "9007199254740993", "9007199254740993"},
		{solvers.Cost, "1e-330", "0." + strings.Repeat("0", 329) + "1"},
		{solvers.Cost, "1e19", "10000000000000000000"},
		{solvers.Upper, "9223372036854775806", "9223372036854775806"},
		{solvers.Upper, "9223372036854775807", "inf"},
		{solvers.Upper, "1e20", "inf"},
		{solvers.Upper, "1e999", "inf"},
		{solvers.Lower, "-Infinity", "-inf"},
		{solvers.Lower, "inf", "stands for an infinity of the wrong sign"},
		{solvers.Supply, "1e30", "stands for infinity; give a finite supply, and allow a surplus or a shortage"},
		{solvers.Cost, "1e-500", "is too near zero for a float64"},
		{solvers.Cost, "0." + strings.Repeat("3", 2001), "has too many digits"},
		{solvers.Cost, "nan", "is not a number"},
	} {
		v, err := Parse(c.kind, []byte(c.text))
		got := v.String()
		if err != nil {
			got = err.Error()
		}
		if got != c.want {
			t.Errorf("%v %.30s gives %.60s", c.kind, c.text, got)
		}
	}
}

func TestValuesWithOneFloatAreToldApart(t *testing.T) {
	low, high := value(t, "0.1"), value(t, "0.10000000000000000001")
	if low.Float() != high.Float() || !low.Less(high) || high.Less(low) || low.Equal(high) || !high.Equal(high.Neg().Neg()) {
		t.Errorf("%v and %v are out of order", low, high)
	}
}

// A column passes through each of its forms, and its census must follow.
func TestColumnAgainstAList(t *testing.T) {
	var values []Value
	for text := range strings.FieldsSeq("7 0 inf -2147483648 0.25 0.333333333333 0.1234567890123456789012") {
		values = append(values, value(t, text))
	}
	for seed := range uint64(300) {
		random := rand.New(rand.NewPCG(seed, 1))
		var column Column
		var list []Value
		for step := range 60 {
			v, at := values[random.IntN(min(1+step/8, len(values)))], random.IntN(len(list)+1)
			switch {
			case at == len(list) || random.IntN(3) == 0:
				column.Append(v)
				list = append(list, v)
			case random.IntN(8) == 0:
				column.Truncate(at)
				list = list[:at]
			default:
				column.Set(at, v)
				list[at] = v
			}
			hasLong := false
			for i, want := range list {
				hasLong = hasLong || want == values[5] || want == values[6]
				if got := column.At(i); got != want {
					t.Fatalf("seed %d: value %d is %v, not %v", seed, i, got, want)
				}
			}
			if column.Len() != len(list) || column.Shows((*Census).HasLong) != hasLong {
				t.Fatalf("seed %d: the length or the census of %v is wrong", seed, list)
			}
		}
	}
}

func TestOnlyDigitsThatCannotFitOverflow(t *testing.T) {
	for _, c := range []struct {
		v            Value
		count, terms int
		want         bool
	}{
		{value(t, "0.12345678901234567"), 57, 1000, false},
		{value(t, "0.12345678901234567"), 58, 1000, true},
		{value(t, "0.12345678901234567"), 1000, 57, false},
		{value(t, "0.1234567890123456789"), 49, 1000, false},
		{value(t, "0.1234567890123456789"), 50, 2, true},
		{value(t, "1234567890123456789"), 1000, 1000, false},
		{value(t, "1e-300"), 1000, 1000, false},
		{FromFloat(1.0 / 3), 1, 2, true},
	} {
		var census Census
		census.add(c.v, int32(c.count))
		if census.Overflows(c.terms) != c.want {
			t.Errorf("%d of %v, in sums of %d: got %v", c.count, c.v, c.terms, !c.want)
		}
	}
}

func TestNodesThatComeOneByOneAreNotCopiedEachTime(t *testing.T) {
	const nodes = 10_000
	allocations := testing.AllocsPerRun(1, func() {
		var n Network
		for v := range nodes {
			n.AddNodes(1)
			n.Supplies.Set(v, FromFloat(float64(v)/4))
		}
	})
	if allocations > nodes/100 {
		t.Errorf("%d nodes take %v allocations", nodes, allocations)
	}
}
