package analysis

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	"github.com/netreopt/netreopt/reports/internal/anova"
)

// A Map has, for one kind of change, each method's speed over a cold solve as the share of changed parameters grows.
type Map struct {
	Change string // empty if it does not vary
	Curves []Curve
}

// A Curve is one method's gains, in order of share.
type Curve struct {
	Level int
	Gains []Gain
}

// A Gain is a log ratio of speeds, with its interval if there is one.
type Gain struct{ Share, Mean, Low, High float64 }

// BreakEven returns the maps, if there is a numeric factor share and a compared level cold.
func (a *Analysis) BreakEven() (maps []Map) {
	share, change, cold := a.Factor("share"), a.Factor("change"), slices.Index(a.Factors[a.Compare].Levels, "cold")
	if share < 0 || cold < 0 || a.Raw || !a.IsSpeed() || !a.Factors[share].numeric() || change == a.Compare {
		return nil
	}
	by, kinds := anova.Term(1)<<share, []string{""}
	if change >= 0 {
		by, kinds = by|1<<change, a.Factors[change].Levels
	}
	for kind, name := range kinds {
		m := Map{Change: name}
		for level := range a.Factors[a.Compare].Levels {
			curve := Curve{Level: level}
			for _, s := range a.SlicesOf(by) {
				if change >= 0 && s.Levels[change] != kind || level == cold || min(s.Group(level), s.Group(cold)) < 0 {
					continue
				}
				value, _ := strconv.ParseFloat(a.Factors[share].Levels[s.Levels[share]], 64)
				if lead := a.Lead(a.Sound(s), s.Group(level), s.Group(cold)); value > 0 && !math.IsInf(value, 0) && !math.IsNaN(lead.Diff) {
					curve.Gains = append(curve.Gains, Gain{value, lead.Diff, lead.Low, lead.High})
				}
			}
			if slices.SortFunc(curve.Gains, func(x, y Gain) int { return cmp.Compare(x.Share, y.Share) }); len(curve.Gains) > 0 {
				m.Curves = append(m.Curves, curve)
			}
		}
		if len(m.Curves) > 0 {
			maps = append(maps, m)
		}
	}
	return maps
}
