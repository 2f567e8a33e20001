package anova

import (
	"math/rand/v2"
	"testing"
)

// studyDesign has the paper's shape: class, size, change, pct and solver, on 24 bases.
func studyDesign() Design {
	d := Design{Terms: AllTerms(5)}
	for run := range 432 {
		unit := run / 18
		d.Levels = append(d.Levels, []int{unit / 12, unit / 4 % 3, run / 6 % 3, run / 3 % 2, run % 3})
		d.Unit, d.Series = append(d.Unit, unit), append(d.Series, run/3)
	}
	return d
}

// rejectionRates simulates studies in which bases and series vary but no factor matters.
func rejectionRates(t *testing.T, d Design) map[Term]float64 {
	const studies = 2000
	prepared, err := Prepare(d)
	if err != nil {
		t.Fatal(err)
	}
	model, random := prepared.Factor(), rand.New(rand.NewPCG(1993, 5))
	rates, y := map[Term]float64{}, make([]float64, 432)
	for range studies {
		var unit, series float64
		for run := range y {
			if run%18 == 0 {
				unit = random.NormFloat64()
			}
			if run%3 == 0 {
				series = random.NormFloat64()
			}
			y[run] = unit + series + random.NormFloat64()
		}
		for _, row := range model.Fit(y).Rows {
			if row.P < 0.05 {
				rates[row.Term] += 1.0 / studies
			}
		}
	}
	return rates
}

func TestNoEffectIsRejectedFivePercentOfTheTime(t *testing.T) {
	rates := rejectionRates(t, studyDesign())
	var sums, counts [3]float64
	for _, term := range AllTerms(5) {
		stratum := BetweenUnits
		if term.Has(4) {
			stratum = Within
		} else if term.Has(2) || term.Has(3) {
			stratum = BetweenSeries
		}
		sums[stratum], counts[stratum] = sums[stratum]+rates[term], counts[stratum]+1
	}
	for stratum, sum := range sums {
		rate := sum / counts[stratum]
		if t.Logf("%v: %.4f", Stratum(stratum), rate); rate < 0.04 || rate > 0.06 {
			t.Errorf("the %v stratum rejects %.3f of the time", Stratum(stratum), rate)
		}
	}
}

// This is why the pooled model is not the default, and shows that the test above can fail.
func TestPoolingOverstatesBetweenUnitFactors(t *testing.T) {
	d := studyDesign()
	d.Pooled = true
	if rate := rejectionRates(t, d)[1]; rate < 0.3 {
		t.Errorf("class is rejected %.3f of the time, want far more than 0.05", rate)
	}
}
