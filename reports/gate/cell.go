package gate

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/netreopt/netreopt/reports/internal/results"
)

// A side is a version of the code.
type side uint8

const (
	base side = iota
	head
)

var sides = []side{base, head}

func (s side) String() string { return [...]string{"base", "head"}[s] }
func (s side) other() side    { return 1 - s }

// A series is the values of one unit on each side, paired in order.
type series struct {
	unit   string
	higher bool // more is better
	values [2][]float64

	longRatios []float64 // of its pairs at length, which stay out of the values
}

func (s *series) pairs() int { return min(len(s.values[base]), len(s.values[head])) }

func (s *series) isMemory() bool { return s.unit == "allocs/op" || s.unit == "B/op" }

func (s *series) add(at side, record results.Record) error {
	value, has := record.Values[s.unit]
	if !has || !(value >= 0) || math.IsInf(value, 0) || value == 0 && results.IsTime(s.unit) {
		return fmt.Errorf("%s: %s has no positive %s", record.Where(), record.Name, s.unit)
	}
	s.values[at] = append(s.values[at], value)
	return nil
}

func (s *series) addLong(records [2]results.Record) error {
	pair := series{unit: s.unit, higher: s.higher}
	for _, at := range sides {
		if err := pair.add(at, records[at]); err != nil {
			return err
		}
	}
	s.longRatios = append(s.longRatios, pair.logRatio(0))
	return nil
}

// nearZero stands for zero in a ratio, so that a steady rise from it passes any threshold.
const nearZero = 1e-3

// logRatio is above zero if the head is the worse in a pair.
func (s *series) logRatio(pair int) float64 {
	before, after := s.values[base][pair], s.values[head][pair]
	if before == 0 || after == 0 {
		floor := nearZero * max(min(before+after, 1), nearZero)
		before, after = max(before, floor), max(after, floor)
	}
	if s.higher {
		return math.Log(before / after)
	}
	return math.Log(after / before)
}

// A way is how many processors a run has.
type way uint8

const (
	oneProcessor way = iota // the precise way, which hides what parallel code gains or loses
	allProcessors
)

// A cell is one benchmark, measured on both sides.
type cell struct {
	name  string // with its package, if there are several
	label string // the same for people
	run   results.Run

	response [2]series // by way; saved results count as the first
	watched  []*series // allocations, bytes, and the units whose direction is declared
	input    *float64

	// The rest is for live runs.
	launcher   *launcher
	target     target
	entry      entry
	pace       pace
	overhead   [2]time.Duration // by way: the wall time of a pair, beyond its timed iterations
	once       time.Duration    // the slower side took for one iteration, set-up included
	spent      time.Duration
	closeLooks int    // the samples that it has had as a suspect
	needsAll   bool   // it gives no result on one processor
	hasStalled bool   // in its last run
	setAside   string // why it can have no more samples
	outrun     bool   // that is a stall which shows a regression
}

func newCell(records []results.Record, o Options) *cell {
	c := &cell{run: records[0].Run}
	unit := cmp.Or(o.Response, results.UsualResponse(records))
	better := results.Direction(o.Better)
	higher := map[string]bool{"allocs/op": false, "B/op": false}
	for _, record := range records {
		better = cmp.Or(better, record.Better[unit])
		for other, declared := range record.Better {
			higher[other] = declared == results.Higher
		}
	}
	delete(higher, unit)
	for _, other := range slices.Sorted(maps.Keys(higher)) {
		c.watched = append(c.watched, &series{unit: other, higher: higher[other]})
	}
	response := series{unit: unit, higher: better == results.Higher || better == results.Unstated && results.IsRate(unit)}
	c.response = [2]series{response, response}
	return c
}

func (c *cell) unit() string { return c.response[oneProcessor].unit }

// timesCPU reports that the response is a CPU time, which another process on the same processor does not lengthen.
func (c *cell) timesCPU() bool { return strings.HasPrefix(c.unit(), "cpu-") }

func (c *cell) add(w way, s side, record results.Record) error {
	if err := c.checkInput(record); err != nil {
		return err
	}
	if w == oneProcessor {
		for _, watched := range c.watched {
			_ = watched.add(s, record) // a benchmark need not have it
		}
	}
	return c.response[w].add(s, record)
}

// addLong takes a pair at length.
func (c *cell) addLong(records [2]results.Record) error {
	for _, watched := range c.watched {
		_ = watched.addLong(records) // a benchmark need not have it
	}
	return c.response[oneProcessor].addLong(records)
}

func (c *cell) checkInput(record results.Record) error {
	input, has := record.Values[results.InputUnit]
	if has && c.input == nil {
		c.input = &input
	}
	if has && input != *c.input {
		return fmt.Errorf("%s ran on different inputs: its %s is %.0f and %.0f", c.label, results.InputUnit, *c.input, input)
	}
	return nil
}
