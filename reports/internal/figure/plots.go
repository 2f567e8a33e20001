package figure

import (
	"fmt"
	"math"
	"regexp"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg/draw"

	"github.com/netreopt/netreopt/reports/internal/analysis"
	"github.com/netreopt/netreopt/reports/internal/anova"
)

// responseAxis labels an axis on the analysis scale in measured units.
func responseAxis(a *analysis.Analysis, axis *plot.Axis) {
	round := func(value float64) string { return trailingZeros.ReplaceAllString(a.Amount(value), "$1$2") }
	if !a.Raw {
		axis.Tick.Marker = logTicks(round)
		return
	}
	axis.Tick.Marker = plot.TickerFunc(func(low, high float64) []plot.Tick {
		ticks := slices.DeleteFunc(plot.DefaultTicks{}.Ticks(low, high), plot.Tick.IsMinor)
		for i := range ticks {
			ticks[i].Label = round(ticks[i].Value)
		}
		return ticks
	})
}

var trailingZeros = regexp.MustCompile(`(?:(\.\d*[1-9])|\.)0+( |$)`)

// Interaction plots each compared level's means over one other factor. Where
// two bars do not overlap, Tukey's test tells the levels apart.
func Interaction(a *analysis.Analysis, factor int) []byte {
	p := newPlot(a.Factors[factor].Name, a.Response)
	responseAxis(a, &p.Y)
	levels := a.Factors[a.Compare].Levels
	for level, name := range levels {
		var bars plotter.YErrorBars
		for _, s := range a.SlicesOf(1 << factor) {
			i := s.Group(level)
			if i < 0 || !s.Ordered {
				continue
			}
			half := a.Tukey.Critical(len(s.Groups)) / 2 * math.Sqrt(a.Tukey.MS/float64(len(s.Groups[i].Members)))
			if math.IsNaN(half) {
				half = 0
			}
			aside := 0.2 * (float64(level)/float64(len(levels)-1) - 0.5)
			bars.XYs = append(bars.XYs, plotter.XY{X: float64(s.Levels[factor]) + aside, Y: s.Groups[i].Mean})
			bars.YErrors = append(bars.YErrors, struct{ Low, High float64 }{half, half})
		}
		if len(bars.XYs) == 0 {
			continue
		}
		bars.LineStyle, bars.CapWidth = draw.LineStyle{Color: palette[level], Width: 1}, 9
		line, points := &plotter.Line{XYs: bars.XYs, LineStyle: stroke(level)}, &plotter.Scatter{XYs: bars.XYs, GlyphStyle: glyph(level)}
		points.Radius = 2.2
		p.Add(line, &bars, points)
		p.Legend.Add(label(name), line, points)
	}
	var ticks plot.ConstantTicks
	letters := 0
	for i, name := range a.Factors[factor].Levels {
		ticks, letters = append(ticks, plot.Tick{Value: float64(i), Label: label(name)}), letters+len(label(name))+2
	}
	if p.X.Tick.Marker = ticks; letters > 40 {
		p.X.Tick.Label.Rotation, p.X.Tick.Label.XAlign, p.X.Tick.Label.YAlign = math.Pi/5, draw.XRight, draw.YCenter
	}
	p.X.Min, p.X.Max = -0.3, float64(len(ticks))-0.7
	return render(p)
}

// Profile is Dolan and Moré's performance profile: for each level, the share of
// series on which it is within a given factor of the best. Values must be positive.
func Profile(a *analysis.Analysis) []byte {
	levels := a.Factors[a.Compare].Levels
	cases := a.Outcomes(a.Slices[0])
	series, behind, furthest := len(cases), make([][]float64, len(levels)), 0.01
	for _, outcomes := range cases {
		// A run that failed or has no result is never within any factor.
		means := slices.Repeat([]float64{math.Inf(1)}, len(levels))
		for level, o := range outcomes {
			if len(o.Values) > 0 && len(o.Losses) == 0 {
				means[level] = 0
				for _, value := range o.Values {
					means[level] += a.Slowness(math.Log(value+a.Offset)) / float64(len(o.Values))
				}
			}
		}
		for level, mean := range means {
			if !math.IsInf(mean, 1) {
				gap := mean - floats.Min(means)
				behind[level], furthest = append(behind[level], gap), max(furthest, gap)
			}
		}
	}
	p := newPlot("within this factor of the best", "share of cases, %")
	p.X.Tick.Marker = logTicks(func(ratio float64) string { return fmt.Sprintf("%.4g×", ratio) })
	for level, gaps := range behind {
		slices.Sort(gaps)
		line := &plotter.Line{LineStyle: stroke(level), StepStyle: plotter.PostStep}
		for i, gap := range gaps {
			if i == len(gaps)-1 || gaps[i+1] > gap && i%(1+len(gaps)/maxPoints) == 0 {
				line.XYs = append(line.XYs, plotter.XY{X: gap, Y: 100 * float64(i+1) / float64(series)})
			}
		}
		line.XYs = append(line.XYs, plotter.XY{X: furthest, Y: 100 * float64(len(gaps)) / float64(series)})
		p.Add(line)
		p.Legend.Add(label(levels[level]), line)
	}
	p.X.Min, p.Y.Min, p.Y.Max = 0, 0, 100
	return render(p)
}

// maxPoints keeps a plot of a large study to a modest file.
const maxPoints = 1500

// scatter thins the points out evenly, but for those furthest from zero.
func scatter(p *plot.Plot, x, y []float64) {
	sizes := make([]float64, len(y))
	for i := range y {
		sizes[i] = math.Abs(y[i])
	}
	slices.Sort(sizes)
	far := sizes[max(len(sizes)-50, 0)]
	points := &plotter.Scatter{GlyphStyle: draw.GlyphStyle{Color: palette[0], Radius: 1.4, Shape: draw.CircleGlyph{}}}
	for i := range x {
		if i%(1+len(x)/maxPoints) == 0 || math.Abs(y[i]) > far {
			points.XYs = append(points.XYs, plotter.XY{X: x[i], Y: y[i]})
		}
	}
	p.Add(points)
}

func reference(p *plot.Plot, slope float64) {
	p.Add(&plotter.Line{LineStyle: faint, XYs: plotter.XYs{{X: p.X.Min, Y: slope * p.X.Min}, {X: p.X.Max, Y: slope * p.X.Max}}})
}

// Residuals plots the within residuals against the fitted values.
func Residuals(a *analysis.Analysis) []byte {
	residuals := a.Residuals[anova.Within]
	fitted := make([]float64, len(residuals))
	for i, o := range a.Observations {
		fitted[i] = o.Y - residuals[i]
	}
	p := newPlot("fitted "+a.Response, "residual")
	responseAxis(a, &p.X)
	scatter(p, fitted, residuals)
	reference(p, 0)
	return render(p)
}

// QQ plots the within residuals against those of a normal sample.
func QQ(a *analysis.Analysis) []byte {
	sorted := slices.Sorted(slices.Values(a.Residuals[anova.Within]))
	quantiles, n := make([]float64, len(sorted)), float64(len(sorted))
	for i := range quantiles {
		quantiles[i] = distuv.UnitNormal.Quantile((float64(i) + 0.5) / n)
	}
	p := newPlot("normal quantile", "residual")
	scatter(p, quantiles, sorted)
	reference(p, math.Sqrt(floats.Dot(sorted, sorted)/n))
	return render(p)
}

// RunOrder plots what the factors and units leave unexplained against run order.
func RunOrder(a *analysis.Analysis) []byte {
	residuals := slices.Clone(a.Residuals[anova.Within])
	if between := a.Residuals[anova.BetweenSeries]; between != nil {
		floats.Add(residuals, between)
	}
	order := make([]float64, len(residuals))
	for i := range order {
		order[i] = float64(i + 1)
	}
	p := newPlot("run", "residual")
	scatter(p, order, residuals)
	reference(p, 0)
	return render(p)
}
