// Package figure draws the report's plots as SVG.
package figure

import (
	"bytes"
	"image/color"
	"math"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgsvg"

	"github.com/netreopt/netreopt/reports/internal/page"
)

// palette is Okabe and Ito's, which stays distinct under colour blindness.
// Shapes and dashes tell the levels apart as well.
var palette = []color.Color{
	color.RGBA{0x00, 0x72, 0xb2, 0xff}, color.RGBA{0xd5, 0x5e, 0x00, 0xff}, color.RGBA{0x00, 0x9e, 0x73, 0xff},
	color.RGBA{0xcc, 0x79, 0xa7, 0xff}, color.RGBA{0xe6, 0x9f, 0x00, 0xff}, color.RGBA{0x56, 0xb4, 0xe9, 0xff}, color.Black,
}

// MaxLevels is how many levels a plot can tell apart.
const MaxLevels = 7

func glyph(level int) draw.GlyphStyle {
	shapes := []draw.GlyphDrawer{draw.CircleGlyph{}, draw.BoxGlyph{}, draw.PyramidGlyph{}, draw.RingGlyph{}, draw.SquareGlyph{}, draw.TriangleGlyph{}, draw.CrossGlyph{}}
	return draw.GlyphStyle{Color: palette[level], Radius: 3, Shape: shapes[level]}
}

func stroke(level int) draw.LineStyle {
	dashes := [][]vg.Length{nil, {6, 3}, {2, 2}, {8, 3, 2, 3}}
	return draw.LineStyle{Color: palette[level], Width: 1.4, Dashes: dashes[level%len(dashes)]}
}

var faint = draw.LineStyle{Color: color.Gray{0x90}, Width: 0.8}

func newPlot(x, y string) *plot.Plot {
	p := plot.New()
	p.X.Label.Text, p.Y.Label.Text = label(x), label(y)
	for _, f := range []*font.Font{&p.X.Label.TextStyle.Font, &p.Y.Label.TextStyle.Font, &p.X.Tick.Label.Font, &p.Y.Tick.Label.Font, &p.Legend.TextStyle.Font} {
		f.Variant, f.Size = "Sans", 10.5
	}
	grid := plotter.NewGrid()
	grid.Vertical.Color, grid.Horizontal.Color = nil, color.Gray{0xe6}
	p.Add(grid)
	p.Legend.Top, p.Legend.Left, p.Legend.ThumbnailWidth, p.Legend.Padding = true, true, 22, 4
	p.X.Label.Padding, p.Y.Label.Padding = 3, 6
	return p
}

// label keeps a name from a file short and on one line.
func label(text string) string {
	runes := []rune(page.Printable(text))
	if len(runes) > 44 {
		runes = append(runes[:43], '…')
	}
	return string(runes)
}

// logTicks puts ticks at round values on an axis whose coordinate is a natural logarithm.
func logTicks(text func(float64) string) plot.Ticker {
	return plot.TickerFunc(func(low, high float64) []plot.Tick {
		decades := (high - low) / math.Ln10
		steps := []float64{1}
		switch {
		case decades < 0.5:
			var ticks []plot.Tick
			for _, tick := range (plot.DefaultTicks{}).Ticks(math.Exp(low), math.Exp(high)) {
				if tick.Label != "" {
					ticks = append(ticks, plot.Tick{Value: math.Log(tick.Value), Label: text(tick.Value)})
				}
			}
			return ticks
		case decades < 1:
			steps = []float64{1, 1.5, 2, 3, 5, 7}
		case decades < 3:
			steps = []float64{1, 2, 5}
		}
		var ticks []plot.Tick
		for power := math.Floor(low / math.Ln10); power*math.Ln10 <= high; power += math.Ceil(decades / 8) {
			for _, step := range steps {
				if value := step * math.Pow(10, power); math.Log(value) >= low-1e-9 && math.Log(value) <= high {
					ticks = append(ticks, plot.Tick{Value: math.Log(value), Label: text(value)})
				}
			}
		}
		return ticks
	})
}

// render puts the legend beside the plot, where it can cover nothing.
func render(p *plot.Plot) []byte {
	for _, axis := range []*plot.Axis{&p.X, &p.Y} {
		margin := max((axis.Max-axis.Min)*0.03, 1e-6*math.Abs(axis.Max), 1e-9)
		axis.Min, axis.Max = axis.Min-margin, axis.Max+margin
	}
	canvas := vgsvg.New(370, 235)
	area := draw.New(canvas)
	area.SetColor(color.White) // whatever the page's theme
	area.Fill(area.Rectangle.Path())
	area = draw.Crop(area, 2, -6, 2, -4)
	legend := p.Legend
	p.Legend = plot.NewLegend()
	width := min(legend.Rectangle(area).Size().X*1.1, 140) // the reader's font may be wider
	legend.Draw(draw.Crop(area, area.Size().X-width, 0, 0, -6))
	p.Draw(draw.Crop(area, 0, -width-6, 0, 0))
	var svg bytes.Buffer
	_, _ = canvas.WriteTo(&svg) // a buffer takes all
	return bytes.ReplaceAll(svg.Bytes(), []byte("font-family:Liberation Sans"), []byte("font-family:Liberation Sans,Arial,Helvetica,sans-serif"))
}
