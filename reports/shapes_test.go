package reports_test

import (
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/netreopt/netreopt/reports"
)

// A contest is results whose winner is plain: it solves all, and the others take twice as long or more.
type contest struct {
	random   *rand.Rand
	solvers  []string // the first wins
	factors  int      // levels of a second column of the design, or one
	repeats  int
	failing  bool
	gaps     bool
	isNamed  bool // the solver's and the instance's columns have usual names
	hardness []float64
}

func newContest(seed uint64) contest {
	random := rand.New(rand.NewPCG(seed, 22))
	c := contest{
		random: random, factors: 1 + random.IntN(2)*random.IntN(4), repeats: 1 + random.IntN(2)*random.IntN(4),
		failing: random.IntN(3) == 0, gaps: random.IntN(4) == 0, isNamed: random.IntN(3) > 0,
	}
	for range 2 + random.IntN(4) {
		c.solvers = append(c.solvers, c.word())
	}
	for range 8 + random.IntN(30) {
		c.hardness = append(c.hardness, math.Exp(1.5*random.NormFloat64()))
	}
	return c
}

// word is one that no list has.
func (c contest) word() string {
	letters := []byte("zq")
	for range 5 {
		letters = append(letters, byte('a'+c.random.IntN(26)))
	}
	return string(letters)
}

func (c contest) oneOf(names ...string) string { return names[c.random.IntN(len(names))] }

func (c contest) time(instance, solver int) string {
	if c.failing && solver > 0 && c.random.IntN(5) == 0 {
		return "timeout"
	}
	return fmt.Sprintf("%.4f", c.hardness[instance]*float64(1+solver)*math.Exp(0.1*c.random.NormFloat64()))
}

// chance returns a maker of cells that have nothing to do with the design.
func (c contest) chance() func() string {
	levels := []string{c.word(), c.word(), c.word()}
	most := []int{2, 3, 10, 1000}[c.random.IntN(4)]
	return []func() string{
		func() string { return fmt.Sprint(c.random.IntN(most)) },
		func() string { return c.oneOf("True", "False") },
		func() string { return c.oneOf(levels...) },
		func() string { return fmt.Sprintf("%.3f", 100*c.random.Float64()) },
	}[c.random.IntN(4)]
}

func (c contest) keyTitles() []string {
	titles := []string{c.word(), c.word(), c.oneOf("run", "rep", c.word())}
	if c.isNamed {
		titles[0] = c.oneOf("instance", "problem", "Dataset")
	}
	return titles
}

func (c contest) eachCase(visit func(instance int, key []string)) {
	for instance := range c.hardness {
		for factor := range c.factors {
			for repeat := range c.repeats {
				visit(instance, []string{fmt.Sprint("p", instance), fmt.Sprint(10 << factor), fmt.Sprint(repeat + 1)})
			}
		}
	}
}

func (c contest) long() string {
	titles := append(c.keyTitles(), c.word(), c.oneOf("time", "Runtime (s)", "elapsed_ms"))
	if c.isNamed {
		titles[3] = c.oneOf("solver", "Algorithm", "method")
	}
	var chances []func() string
	for range c.random.IntN(5) {
		titles, chances = append(titles, c.word()), append(chances, c.chance())
	}
	hidesRepeats := c.random.IntN(2) == 0
	var rows [][]string
	c.eachCase(func(instance int, key []string) {
		if hidesRepeats {
			key[2] = "1"
		}
		for solver, name := range c.solvers {
			row := append(slices.Clone(key), name, c.time(instance, solver))
			for _, cell := range chances {
				row = append(row, cell())
			}
			if !c.gaps || solver == 0 || c.random.IntN(8) > 0 {
				rows = append(rows, row)
			}
		}
	})
	return c.shuffled(titles, rows)
}

func (c contest) wide() string {
	titles := c.keyTitles()
	// A constant with no known name could be a solver whose times repeat, which is a fair doubt.
	if c.factors == 1 {
		titles[1] = "size"
	}
	if c.repeats == 1 {
		titles[2] = "run"
	}
	suffix := c.oneOf("", "_time", " (s)")
	for _, name := range c.solvers {
		titles = append(titles, name+suffix)
	}
	notes := []string{c.word(), c.word(), c.word()}
	titles = append(titles, c.word())
	var rows [][]string
	c.eachCase(func(instance int, row []string) {
		for solver := range c.solvers {
			row = append(row, c.time(instance, solver))
		}
		rows = append(rows, append(row, c.oneOf(notes...)))
	})
	return c.shuffled(titles, rows)
}

func (c contest) shuffled(titles []string, rows [][]string) string {
	c.random.Shuffle(len(rows), func(i, j int) { rows[i], rows[j] = rows[j], rows[i] })
	order, separator := c.random.Perm(len(titles)), c.oneOf(",", "\t", ";")
	var text strings.Builder
	for _, row := range slices.Concat([][]string{titles}, rows) {
		var cells []string
		for _, column := range order {
			cells = append(cells, row[column])
		}
		text.WriteString(strings.Join(cells, separator) + "\n")
	}
	return text.String()
}

// standings returns the compared levels, and the one with the least mean.
func standings(t *testing.T, report *reports.Report) (levels []string, winner string) {
	var document strings.Builder
	var all struct{ Analyses []analysed }
	if err := reports.WriteJSON(report, &document); err != nil || json.Unmarshal([]byte(document.String()), &all) != nil {
		t.Fatal(err)
	}
	least := math.Inf(1)
	for _, g := range all.Analyses[0].Slices[0].Groups {
		levels = append(levels, g.Level)
		if g.Mean != nil && *g.Mean < least {
			least, winner = *g.Mean, g.Level
		}
	}
	return levels, winner
}

// Where no title tells the solver from the instance, a table may also get a command for each reading. One must then be right.
func TestTheShapeOfATableDoesNotChangeItsWinner(t *testing.T) {
	const contests = 300
	asked := 0
	for seed := range uint64(contests) {
		c := newContest(seed)
		for shape, text := range map[string]string{"long": c.long(), "wide": c.wide()} {
			report, err := analyze(reports.Options{}, text)
			if err != nil && !c.isNamed && strings.Contains(err.Error(), "# "+c.solvers[0]+" is first") {
				asked++
				continue
			}
			if err != nil {
				t.Errorf("seed %d, %s: %v\n%.300s", seed, shape, err, text)
				continue
			}
			levels, winner := standings(t, report)
			if winner != c.solvers[0] || !slices.Equal(slices.Sorted(slices.Values(levels)), slices.Sorted(slices.Values(c.solvers))) {
				t.Errorf("seed %d, %s: %s wins among %.60q, want the first of %q: %.300s\n%.300s", seed, shape, winner, levels, c.solvers, flatten(t, report), text)
			}
		}
	}
	if asked > contests/20 {
		t.Errorf("%d tables were called ambiguous", asked)
	}
	t.Log(asked, "tables were called ambiguous")
}
