package answer

import (
	"bytes"
	"fmt"
	"image/color"
	"math"
	"math/big"
	"regexp"
	"slices"
	"strconv"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgsvg"

	"github.com/netreopt/netreopt/internal/postopt"
	"github.com/netreopt/netreopt/solvers"
)

// CurveFiles returns, by their names, the plots of a curve between two files and the numbers that they show.
func CurveFiles(c *postopt.Curve, from, to string) map[string][]byte {
	from, to = shortened(from), shortened(to)
	var optima plotter.XYs
	table := []byte("share,objective,status\n")
	for _, p := range c.Points {
		objective := ""
		if p.Status == solvers.Optimal {
			optima = append(optima, plotter.XY{X: nearest(p.Share), Y: nearest(p.Objective)})
			objective = fmt.Sprint(nearest(p.Objective))
		}
		table = fmt.Appendf(table, "%v,%s,%v\n", nearest(p.Share), objective, p.Status)
	}
	curve := newPlot(fmt.Sprintf("Share of the way from %s to %s", from, to), "Optimum", optima, bandsOf(c))
	curve.X.Min, curve.X.Max = 0, 1
	files := map[string][]byte{"curve.svg": render(curve), "curve.csv": table}

	var corners plotter.XYs
	table = []byte("from,to\n")
	for _, t := range c.Frontier() {
		corners = append(corners, plotter.XY{X: nearest(t.From), Y: nearest(t.To)})
		table = fmt.Appendf(table, "%v,%v\n", nearest(t.From), nearest(t.To))
	}
	if len(corners) > 0 {
		frontier := newPlot("Objective by "+from, "Objective by "+to, corners, nil)
		widen(&frontier.X)
		files["frontier.svg"], files["frontier.csv"] = render(frontier), table
	}
	return files
}

func nearest(x *big.Rat) float64 {
	float, _ := x.Float64()
	return float
}

// shortened keeps the end of a path, which tells the most.
func shortened(path string) string {
	const most = 36
	if runes := []rune(path); len(runes) > most {
		return "…" + string(runes[len(runes)-most+1:])
	}
	return path
}

var (
	blue   = color.RGBA{0x00, 0x72, 0xb2, 0xff}
	shades = map[solvers.Status]color.Color{
		solvers.Infeasible: color.RGBA{0xf6, 0xd5, 0xbc, 0xff},
		solvers.Unbounded:  color.RGBA{0xd9, 0xd9, 0xd9, 0xff},
	}
)

func newPlot(x, y string, points plotter.XYs, bands []band) *plot.Plot {
	p := plot.New()
	p.X.Label.Text, p.Y.Label.Text = x, y
	p.X.Label.Padding, p.Y.Label.Padding = 4, 6
	for _, f := range []*font.Font{&p.X.Label.TextStyle.Font, &p.Y.Label.TextStyle.Font, &p.X.Tick.Label.Font, &p.Y.Tick.Label.Font, &p.Legend.TextStyle.Font} {
		f.Variant, f.Size = "Sans", 11
	}
	p.X.Tick.Marker, p.Y.Tick.Marker = plot.TickerFunc(roundTicks), plot.TickerFunc(roundTicks)
	for _, b := range bands {
		p.Add(b)
	}
	if len(points) == 0 {
		p.HideY()
		return p
	}
	grid := plotter.NewGrid()
	grid.Vertical.Color, grid.Horizontal.Color = nil, color.Gray{0xe6}
	p.Add(grid, &plotter.Line{XYs: points, LineStyle: draw.LineStyle{Color: blue, Width: 1.5}})
	const mostMarked = 100 // more would hide the line
	if len(points) <= mostMarked {
		p.Add(&plotter.Scatter{XYs: points, GlyphStyle: draw.GlyphStyle{Color: blue, Radius: 2.5, Shape: draw.CircleGlyph{}}})
	}
	widen(&p.Y)
	return p
}

// widen leaves a margin at each end of an axis, and gives one whose values hardly differ room for its ticks.
func widen(axis *plot.Axis) {
	margin := max(0.04*(axis.Max-axis.Min), 1e-9*math.Abs(axis.Max))
	if axis.Max == axis.Min {
		margin = 0.1 * math.Abs(axis.Max)
	}
	if margin < 1e-300 {
		margin = 1
	}
	axis.Min, axis.Max = axis.Min-margin, axis.Max+margin
}

// roundTicks puts about six, at one, two or five times a power of ten.
func roundTicks(low, high float64) (ticks []plot.Tick) {
	const most = 7
	power := math.Floor(math.Log10((high - low) / most))
	steps := []float64{1, 2, 5, 10}
	step := math.Pow(10, power) * steps[slices.IndexFunc(steps, func(x float64) bool { return x == 10 || x*math.Pow(10, power)*most >= high-low })]
	for count := math.Ceil(low / step); count*step <= high+step/1e6; count++ {
		value := count*step + 0 // which is never -0
		ticks = append(ticks, plot.Tick{Value: min(value, high), Label: tickLabel(value)})
	}
	return ticks
}

var ungrouped = regexp.MustCompile(`^(-?\d+)(\d{3})\b`)

// tickLabel groups the digits in threes.
func tickLabel(value float64) string {
	label := strconv.FormatFloat(value, 'g', 12, 64)
	for ungrouped.MatchString(label) {
		label = ungrouped.ReplaceAllString(label, "$1,$2")
	}
	return label
}

// A band is a part of the way that has no optimum.
type band struct {
	from, to float64
	status   solvers.Status
}

func bandsOf(c *postopt.Curve) (bands []band) {
	for i, end := range c.Points[1:] {
		start := c.Points[i]
		switch {
		case start.Status == solvers.Infeasible || end.Status == solvers.Infeasible:
			bands = append(bands, band{nearest(start.Share), nearest(end.Share), solvers.Infeasible})
		case start.Status == solvers.Unbounded || end.Status == solvers.Unbounded:
			bands = append(bands, band{nearest(start.Share), nearest(end.Share), solvers.Unbounded})
		}
	}
	return bands
}

// Plot implements plot.Plotter. The name stands upright, so that it fits a narrow band.
func (b band) Plot(c draw.Canvas, p *plot.Plot) {
	x, _ := p.Transforms(&c)
	left, right := x(b.from), x(b.to)
	c.FillPolygon(shades[b.status], []vg.Point{{X: left, Y: c.Min.Y}, {X: right, Y: c.Min.Y}, {X: right, Y: c.Max.Y}, {X: left, Y: c.Max.Y}})
	style := p.Legend.TextStyle
	style.Rotation, style.XAlign, style.YAlign = math.Pi/2, draw.XCenter, draw.YCenter
	middle := min(max((left+right)/2, c.Min.X+style.Font.Size/2), c.Max.X-style.Font.Size/2)
	c.FillText(style, vg.Point{X: middle, Y: c.Center().Y}, b.status.String())
}

func render(p *plot.Plot) []byte {
	const width, height, margin = 600, 380, 12
	canvas := vgsvg.New(width, height)
	whole := draw.New(canvas)
	whole.FillPolygon(color.White, []vg.Point{{}, {X: width}, {X: width, Y: height}, {Y: height}})
	p.Draw(draw.Crop(whole, margin, -margin, margin, -margin))
	var svg bytes.Buffer
	_, _ = canvas.WriteTo(&svg) // a Buffer takes anything
	return bytes.ReplaceAll(svg.Bytes(), []byte("font-family:Liberation Sans"), []byte("font-family:Liberation Sans,Arial,Helvetica,sans-serif"))
}
