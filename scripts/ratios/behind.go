package main

import (
	"cmp"
	"fmt"
	"log"
	"math"
	"slices"

	"github.com/netreopt/netreopt/internal/sample"
	"github.com/netreopt/netreopt/internal/workload"
)

// A lag is auto's time on one input over that of the best pure method.
type lag struct {
	input string
	ratio float64
	best  string
}

// The parts of a run for which there are lags.
const (
	cold = iota
	warm
	warmLessPutOff
	whole
	partCount
)

var partNames = [partCount]string{"cold", "warm", "warm, less what was put off", "cold and warm together"}

// lagsOf compares auto's timing with those of the pure methods.
func lagsOf(input string, timings map[string]timing) (lags [partCount]lag) {
	ours := timings["auto"]
	for _, method := range methods[1:] {
		pure := timings[method]
		// A pure method may build in its first solve what auto builds at the first change.
		putOff := 0.0
		if pure.finishedCold {
			putOff = max(min(ours.firstStep-pure.firstStep, pure.cold-ours.cold), 0)
		}
		ratios := [partCount]float64{
			cold:           ours.cold / pure.cold,
			warm:           ours.warm / pure.warm,
			warmLessPutOff: (ours.warm - putOff) / pure.warm,
			whole:          (ours.cold + ours.warm) / (pure.cold + pure.warm),
		}
		for part, ratio := range ratios {
			if ratio > lags[part].ratio {
				lags[part] = lag{input, ratio, method}
			}
		}
	}
	return lags
}

func measureLags(input string, w workload.Workload) ([partCount]lag, error) {
	timings, err := race(w)
	if err != nil {
		return [partCount]lag{}, fmt.Errorf("%s: %w", input, err)
	}
	lags := lagsOf(input, timings)
	log.Printf("%s: %.2f %s cold, %.2f %s warm", input, lags[cold].ratio, lags[cold].best, lags[warmLessPutOff].ratio, lags[warmLessPutOff].best)
	return lags, nil
}

// behindTable shows how far auto is behind the best pure method on the workloads.
func behindTable(dir string) error {
	inputs, err := workloads(dir)
	if err != nil {
		return err
	}
	var all [][partCount]lag
	for _, in := range inputs {
		w, err := in.read()
		if err != nil {
			return err
		}
		lags, err := measureLags(in.name, w)
		if err != nil {
			return err
		}
		all = append(all, lags)
	}
	printLags("workloads", all)
	return nil
}

// samplesTable shows the same on sampled problems.
func samplesTable(string) error {
	if *samples < 1 || *sampleNodes < sample.MinNodes {
		return fmt.Errorf("the table needs at least one sample, of at least %d nodes", sample.MinNodes)
	}
	var all [][partCount]lag
	for i := range uint64(*samples) {
		traits := sample.Draw(*firstSample+i, *sampleNodes)
		lags, err := measureLags(traits.String(), traits.Generate())
		if err != nil {
			return err
		}
		all = append(all, lags)
	}
	printLags("samples", all)
	return nil
}

func printLags(noun string, all [][partCount]lag) {
	const worstShown = 5
	fmt.Printf("\nauto's time over that of the best pure method, on %d %s\n\n", len(all), noun)
	fmt.Print("| Part | geometric mean | over 1.5 | over 3 |\n| --- | --- | --- | --- |\n")
	worst := "\n| Part | Worst cases | ratio | best |\n| --- | --- | --- | --- |\n"
	for part, name := range partNames {
		var lags []lag
		logs := 0.0
		for _, l := range all {
			lags = append(lags, l[part])
			logs += math.Log(l[part].ratio)
		}
		fmt.Printf("| %s | %.2f | %d | %d |\n", name, math.Exp(logs/float64(len(lags))), countOver(lags, 1.5), countOver(lags, 3))
		slices.SortFunc(lags, func(a, b lag) int { return cmp.Compare(b.ratio, a.ratio) })
		for _, l := range lags[:min(len(lags), worstShown)] {
			worst += fmt.Sprintf("| %s | %s | %.2f | %s |\n", name, l.input, l.ratio, l.best)
		}
	}
	fmt.Print(worst)
}

func countOver(lags []lag, ratio float64) (count int) {
	for _, l := range lags {
		if l.ratio > ratio {
			count++
		}
	}
	return count
}
