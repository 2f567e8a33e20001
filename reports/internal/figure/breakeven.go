package figure

import (
	"fmt"
	"math"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg/draw"

	"github.com/netreopt/netreopt/reports/internal/analysis"
)

// BreakEven plots each method's speed over a cold solve against the share of the parameters that change.
func BreakEven(a *analysis.Analysis, m analysis.Map) []byte {
	p := newPlot(m.Change+" parameters changed", "speed over cold")
	var shares plot.ConstantTicks
	for _, g := range m.Curves[0].Gains {
		shares = append(shares, plot.Tick{Value: math.Log(g.Share), Label: fmt.Sprintf("%.3g%%", g.Share)})
	}
	p.X.Tick.Marker = shares
	p.Y.Tick.Marker = logTicks(func(ratio float64) string { return fmt.Sprintf("%.4g×", ratio) })
	for i, curve := range m.Curves {
		var bars plotter.YErrorBars
		for _, g := range curve.Gains {
			half := g.High - g.Mean
			if math.IsNaN(half) || math.IsInf(half, 0) {
				half = 0
			}
			aside := 0.06 * (float64(i) - float64(len(m.Curves)-1)/2)
			bars.XYs = append(bars.XYs, plotter.XY{X: math.Log(g.Share) + aside, Y: g.Mean})
			bars.YErrors = append(bars.YErrors, struct{ Low, High float64 }{half, half})
		}
		bars.LineStyle, bars.CapWidth = draw.LineStyle{Color: palette[curve.Level], Width: 0.8}, 4
		line, points := &plotter.Line{XYs: bars.XYs, LineStyle: stroke(curve.Level)}, &plotter.Scatter{XYs: bars.XYs, GlyphStyle: glyph(curve.Level)}
		points.Radius = 2.2
		p.Add(line, &bars, points)
		p.Legend.Add(label(a.Compared(curve.Level)), line, points)
	}
	p.Y.Min, p.Y.Max = min(p.Y.Min, 0), max(p.Y.Max, 0)
	reference(p, 0)
	return render(p)
}
