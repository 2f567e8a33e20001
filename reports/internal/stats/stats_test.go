package stats

import (
	"encoding/csv"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"
)

func near(got, want, tolerance float64) bool { return math.Abs(got/want-1) <= tolerance }

// slowCDF integrates the textbook formula by the midpoint rule, sharing nothing with Survival.
func slowCDF(q, k, df float64) (p float64) {
	const ds, dz = 0.0005, 0.1
	for s := ds / 2; s < 5; s += ds {
		inRange := 0.0
		for z := -8.0; z < 8; z += dz {
			inRange += k * distuv.UnitNormal.Prob(z) * math.Pow(distuv.UnitNormal.CDF(z+q*s)-distuv.UnitNormal.CDF(z), k-1) * dz
		}
		p += inRange * 2 * df * s * distuv.ChiSquared{K: df}.Prob(df*s*s) * ds
	}
	return p
}

// The oracle is R's qtukey. At five or fewer degrees of freedom it is up to 26%
// off: for two means it gives 13.90 where √2 times t is 14.04. Where it differs
// there, plain integration must bear our value out, and refute R's.
func TestRangeQuantiles(t *testing.T) {
	file, err := os.Open("testdata/studentized-range.csv")
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	rows, err := csv.NewReader(file).ReadAll()
	if err != nil || len(rows) < 100 {
		t.Fatal(len(rows), err)
	}
	for _, row := range rows[1:] {
		var x [4]float64
		for i := range x {
			x[i], _ = strconv.ParseFloat(row[i], 64)
		}
		k, df, level, inR := x[0], x[1], x[2], x[3]
		got := StudentizedRange{int(k), int(df)}.Quantile(level)
		if near(got, inR, 0.001) {
			continue
		}
		if df > 5 || !near(1-slowCDF(got, k, df), 1-level, 1e-4) || near(1-slowCDF(inR, k, df), 1-level, 1e-3) {
			t.Errorf("k, df, level, q = %v: got %.4f", row, got)
		}
	}
}

// The range of two is √2 times |t|, whose tail is known however far out.
func TestTinyTails(t *testing.T) {
	for _, df := range []int{1, 5, 216, 100_000} {
		for _, q := range []float64{0.01, 1, 4, 12, 40} {
			if got, want := (StudentizedRange{2, df}).Survival(q), FSurvival(q*q/2, 1, float64(df)); !near(got, want, 1e-5) {
				t.Errorf("df %d, q %v: got %g, want %g", df, q, got, want)
			}
		}
	}
	// With 2 and d degrees of freedom the tail is (1 + 2f/d)^(-d/2).
	if got := FSurvival(200, 2, 100); !near(got, math.Pow(5, -50), 1e-9) {
		t.Errorf("F(2, 100) at 200: got %g", got)
	}
}

func TestLetters(t *testing.T) {
	means := []float64{1, 3, 2, 9}
	got := Letters(means, func(i, j int) bool { return math.Abs(means[i]-means[j]) > 1.5 })
	if want := []string{"C", "B", "BC", "A"}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}

	// With unequal sample sizes any pattern of differences can occur.
	random := rand.New(rand.NewPCG(1, 1))
	for range 500 {
		means, pattern := make([]float64, 7), random.Uint64()
		for i := range means {
			means[i] = random.Float64()
		}
		differ := func(i, j int) bool { return i != j && pattern>>(min(i, j)*7+max(i, j))&1 == 1 }
		letters := Letters(means, differ)
		for i := range means {
			for j := range means {
				if strings.ContainsAny(letters[i], letters[j]) == differ(i, j) {
					t.Fatalf("letters %v are wrong for means %d and %d", letters, i, j)
				}
			}
		}
	}
}

func TestDetectableDifferenceHasItsPower(t *testing.T) {
	const n, trials = 4, 20_000
	source := rand.NewPCG(2, 2)
	random, tukey := rand.New(source), Tukey{MS: 1, DF: 30}
	gap, found := tukey.Detectable(3, n), 0
	for range trials {
		ms := distuv.ChiSquared{K: 30, Src: source}.Rand() / 30
		if math.Abs(gap+random.NormFloat64()*math.Sqrt(2.0/n)) > tukey.Critical(3)*math.Sqrt(ms/n) {
			found++
		}
	}
	if power := float64(found) / trials; !near(power, Power, 0.03) {
		t.Errorf("a difference of %.3f is found %.3f of the time, want %v", gap, power, Power)
	}
}
