package gate

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"github.com/netreopt/netreopt/reports/internal/results"
)

var usual = Options{Threshold: 0.05, Alpha: 0.05}

// A world is a made-up suite of benchmarks, on a machine whose speed wanders
// and drifts, and on which one run in twenty is disturbed.
type world struct {
	benchmarks int
	perGroup   int // if they are grouped
	budget     time.Duration
	noise      float64 // of a typical benchmark; others have a third of it, or three times

	// slowdown is the truth for a benchmark.
	slowdown func(benchmark int, w way) float64

	hasSpells bool // at half speed, for a quarter of the time
}

func first(slowdown float64) func(int, way) float64 {
	return func(benchmark int, _ way) float64 {
		if benchmark == 0 {
			return slowdown
		}
		return 1
	}
}

func every(slowdown float64) func(int, way) float64 {
	return func(int, way) float64 { return slowdown }
}

// A simulation is the sampler of a world.
type simulation struct {
	world
	random *rand.Rand
	number map[*cell]int
	noises []float64
	costs  []time.Duration
	speed  float64
	used   time.Duration

	inSpell, isUndisturbed bool

	isSeldom   bool // the slowdown shows only in long samples
	lengthened map[*cell]bool
}

func (w world) begin(seed uint64) *simulation {
	s := &simulation{world: w, random: rand.New(rand.NewPCG(seed, 6)), number: map[*cell]int{}, lengthened: map[*cell]bool{}}
	for range w.benchmarks {
		s.noises = append(s.noises, w.noise*math.Exp(0.55*s.random.NormFloat64()))
		s.costs = append(s.costs, time.Duration(float64(15*time.Millisecond)*(1+math.Exp(1.5*s.random.NormFloat64()))))
	}
	return s
}

func (s *simulation) name(benchmark int) string {
	if s.perGroup > 0 {
		return fmt.Sprintf("BenchmarkB/solver=%d/change=c/n=%d", benchmark/s.perGroup, benchmark)
	}
	return fmt.Sprintf("BenchmarkB/n=%d", benchmark)
}

func (s *simulation) time(benchmark int, w way, at side) float64 {
	s.speed += 0.0002 + 0.005*s.random.NormFloat64()
	time := 1000 * math.Exp(s.speed+s.noises[benchmark]*float64(1+2*w)*s.random.NormFloat64())
	if s.random.IntN(20) == 0 && !s.isUndisturbed {
		time *= 1 + s.random.Float64()
	}
	if s.inSpell {
		s.inSpell = s.random.IntN(4) > 0
	} else {
		s.inSpell = s.random.IntN(12) == 0
	}
	if s.inSpell && s.hasSpells {
		time *= 1.9
	}
	if at == head {
		time *= s.slowdown(benchmark, w)
	}
	return time
}

func (s *simulation) left() time.Duration { return s.budget - s.used }

func (s *simulation) cost(j job, d depth) time.Duration {
	if d == atLength || s.lengthened[j.cell] {
		return 2 * time.Second
	}
	return s.costs[s.number[j.cell]] + time.Duration(d)*150*time.Millisecond
}

func (s *simulation) canLengthen(c *cell) bool { return !s.lengthened[c] }
func (s *simulation) lengthen(c *cell)         { s.lengthened[c] = true }

func (s *simulation) sample(jobs []job, d depth) error {
	for _, j := range jobs {
		if s.cost(j, d) > s.left() {
			continue
		}
		s.used += s.cost(j, d)
		j.spent += s.cost(j, d)
		var pair [2]float64
		for _, at := range s.random.Perm(2) {
			pair[at] = s.time(s.number[j.cell], j.way, side(at))
		}
		if d == atLength {
			j.response[oneProcessor].longRatios = append(j.response[oneProcessor].longRatios, math.Log(pair[head]/pair[base]))
			continue
		}
		if s.isSeldom && !s.lengthened[j.cell] {
			pair[head] /= s.slowdown(s.number[j.cell], j.way)
		}
		for at, time := range pair {
			j.response[j.way].values[at] = append(j.response[j.way].values[at], time)
		}
	}
	return nil
}

// output is what go test prints with a -count.
func (s *simulation) output(at side, count int) File {
	var text strings.Builder
	for benchmark := range s.benchmarks {
		for range count {
			s.speed = 0 // saved results are not protected from drift
			fmt.Fprintf(&text, "%s-2 1 %.2f ns/op\n", s.name(benchmark), s.time(benchmark, oneProcessor, at))
		}
	}
	return File{at.String(), strings.NewReader(text.String())}
}

func (w world) live(t *testing.T, seed uint64) (*Report, *simulation) {
	return w.begin(seed).run(t)
}

func (s *simulation) run(t *testing.T) (*Report, *simulation) {
	set, err := read(s.output(base, 1))
	if err != nil {
		t.Fatal(err)
	}
	r := &Report{options: usual, live: true}
	var cells []*cell
	for i, record := range set.Records {
		c := r.newCell(&benchmark{name: record.Name, records: [2][]results.Record{{record}}})
		c.watched = nil
		s.number[c] = i
		cells = append(cells, c)
	}
	if err := r.arrange(cells); err != nil {
		t.Fatal(err)
	}
	if err := r.search(s, nil); err != nil {
		t.Fatal(err)
	}
	return r, s
}

func (w world) saved(t *testing.T, seed uint64, count int) *Report {
	s := w.begin(seed)
	r, err := Compare(s.output(base, count), s.output(head, count), usual)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

// A score counts the reports in which something happened.
type score struct {
	falseAlarms int // on a benchmark that is within the threshold
	caught      int // the first benchmark
	falseLimits int // what was said to be ruled out is so
	passes      int
}

func (sc *score) add(w world, r *Report) {
	var alarm, caught bool
	worst := 0.0
	for _, g := range r.groups {
		var benchmark int
		fmt.Sscan(g.cells[0].name[strings.LastIndexByte(g.cells[0].name, '=')+1:], &benchmark)
		truth := w.slowdown(benchmark, oneProcessor)
		isSlower := max(truth, w.slowdown(benchmark, allProcessors)) > 1+usual.Threshold
		switch {
		case g.outcome() != regressed:
			worst = max(worst, truth)
		case isSlower:
			caught = true
		default:
			alarm = true
		}
	}
	limit, bounded := r.ruledOut()
	for count, happened := range map[*int]bool{
		&sc.falseAlarms: alarm, &sc.caught: caught, &sc.falseLimits: bounded && 1+limit < worst, &sc.passes: r.outcome() == passed,
	} {
		if happened {
			*count++
		}
	}
}

func TestErrorRates(t *testing.T) {
	const trials = 100
	allowed := int(usual.Alpha * trials)
	for name, c := range map[string]struct {
		world
		count       int // of saved results; zero for a live run
		leastCaught int
		leastPasses int
	}{
		"nothing is slower":         {world: world{150, 0, time.Minute, 0.03, every(1), false}},
		"all are at the threshold":  {world: world{150, 0, time.Minute, 0.03, every(1.05), false}},
		"one is at the threshold":   {world: world{1, 0, 20 * time.Second, 0.03, every(1.05), false}},
		"one is a little slower":    {world: world{150, 0, 30 * time.Second, 0.03, first(1.12), false}},
		"a few, on a quiet day":     {world: world{12, 0, time.Minute, 0.01, every(1), false}, leastPasses: 95},
		"one of many is slower":     {world: world{150, 0, time.Minute, 0.03, first(1.25), false}, leastCaught: 95},
		"one of very many is":       {world: world{600, 0, time.Minute, 0.03, first(2), false}, leastCaught: 95},
		"one member is":             {world: world{48, 12, time.Minute, 0.03, first(1.4), false}, leastCaught: 95},
		"spells, at the threshold":  {world: world{150, 0, time.Minute, 0.03, every(1.05), true}},
		"spells, and one is slower": {world: world{150, 0, time.Minute, 0.03, first(1.25), true}, leastCaught: 90},

		"saved, at the threshold":  {world: world{150, 0, 0, 0.03, every(1.05), false}, count: 10},
		"saved, with few runs":     {world: world{150, 0, 0, 0.03, every(1.05), false}, count: 3},
		"saved, and one is slower": {world: world{150, 0, 0, 0.03, first(3), false}, count: 5, leastCaught: 85},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			var sc score
			for seed := range uint64(trials) {
				if c.count > 0 {
					sc.add(c.world, c.saved(t, seed, c.count))
					continue
				}
				r, s := c.live(t, seed)
				if sc.add(c.world, r); s.used > c.budget {
					t.Fatalf("seed %d: %v were spent", seed, s.used)
				}
			}
			t.Logf("%s %+v", name, sc)
			if sc.falseAlarms > allowed || sc.falseLimits > allowed || sc.caught < c.leastCaught || sc.passes < c.leastPasses {
				t.Errorf("in %d trials: %+v", trials, sc)
			}
		})
	}
}

func TestSuspectsShareNoMoreThanAlpha(t *testing.T) {
	sum := 0.0
	for earlier := range 100_000 {
		sum += suspectsShare(earlier)
	}
	if sum > 1 || sum < 0.999 {
		t.Errorf("the shares sum to %v", sum)
	}
}

func TestTimeIsSpentOnlyWhileThereIsDoubt(t *testing.T) {
	for _, c := range []struct {
		world
		want    outcome
		usesAll bool
	}{
		{world{20, 0, time.Minute, 0.5, every(1), false}, undecided, true},
		{world{20, 0, time.Minute, 0.002, every(1), false}, passed, false},
		{world{20, 0, time.Minute, 0.02, first(2), false}, regressed, false},
	} {
		r, s := c.live(t, 1)
		if usedAll := s.used > c.budget*9/10; r.outcome() != c.want || usedAll != c.usesAll {
			t.Errorf("noise %v: %v after %v, want %v", c.noise, r.outcome(), s.used, c.want)
		}
	}
}

// On one processor a lock costs nothing, and a second goroutine gains nothing.
func TestRunsOnAllProcessorsHaveTheLastWord(t *testing.T) {
	for _, c := range []struct {
		truth [2]float64 // by way
		want  outcome
	}{{[2]float64{1, 1.6}, regressed}, {[2]float64{1.15, 0.6}, passed}, {[2]float64{1.15, 1.15}, regressed}, {[2]float64{1, 1}, passed}} {
		r, _ := world{1, 0, time.Minute, 0.02, func(_ int, w way) float64 { return c.truth[w] }, false}.live(t, 1)
		if r.outcome() != c.want {
			t.Errorf("%v: got %v, want %v", c.truth, r.outcome(), c.want)
		}
	}
}

func TestTheVerdictFitsOneScreen(t *testing.T) {
	rising := func(benchmark int, _ way) float64 { return 1 + float64(benchmark)/100 }
	live := func(w world) *Report { r, _ := w.live(t, 1); return r }
	for want, r := range map[string]*Report{
		"Undecided: nothing is ":              live(world{176, 0, time.Minute, 0.06, every(1), false}),
		"Not looked at, or only in part":      live(world{176, 0, 2 * time.Second, 0.03, every(1), false}),
		"more regressions are in the details": live(world{176, 0, time.Minute, 0.001, rising, false}),
		"\n- BenchmarkB/n=0 is slower: ":      world{176, 0, 0, 0.01, first(3), false}.saved(t, 2, 6),
	} {
		var text, markdown strings.Builder
		if r.WriteText(&text) != nil || r.WriteMarkdown(&markdown) != nil {
			t.Fatal("cannot write the report")
		}
		if !strings.Contains(text.String(), want) || strings.Count(text.String(), "\n") > screenLines {
			t.Errorf("want %q on one screen:\n%s", want, text.String())
		}
		if rows := strings.Count(markdown.String(), "\n| BenchmarkB/"); rows < 176 {
			t.Errorf("the details have %d rows", rows)
		}
	}
}

func TestThePaceOutgrowsSetUp(t *testing.T) {
	for _, c := range []struct {
		setUp, each    time.Duration
		least, longest time.Duration // of the loop in a glance
	}{
		{0, 10 * time.Nanosecond, 4 * time.Millisecond, 6 * time.Millisecond},
		{0, 50 * time.Millisecond, 50 * time.Millisecond, 50 * time.Millisecond},
		{20 * time.Millisecond, 10 * time.Nanosecond, 20 * time.Millisecond, time.Second},
		{20 * time.Millisecond, 3 * time.Millisecond, 20 * time.Millisecond, time.Second},
	} {
		run := func(iterations int) [2]results.Record {
			ns := float64(c.setUp)/float64(iterations) + float64(c.each)
			record := results.Record{Iterations: iterations, Values: map[string]float64{"ns/op": ns}}
			return [2]results.Record{record, record}
		}
		const glance = 5 * time.Millisecond
		p := newPace(run(max(int((pacingLength-c.setUp)/c.each), 1)), [2]time.Duration{time.Second, time.Second})
		for tries := 0; !p.learn(p.iterationsFor(glance), run(p.iterationsFor(glance))); tries++ {
			if tries > 10 {
				t.Fatalf("%+v does not settle", c)
			}
		}
		if loop := time.Duration(p.iterationsFor(glance)) * c.each; loop < c.least || loop > c.longest {
			t.Errorf("%+v: the loop takes %v", c, loop)
		}
	}
}

func TestThePaceOutgrowsSetUpOnOneSide(t *testing.T) {
	for _, c := range []struct{ setUp, each time.Duration }{
		{10 * time.Millisecond, 3 * time.Microsecond}, {40 * time.Millisecond, 3 * time.Microsecond}, {5 * time.Millisecond, 5 * time.Millisecond},
	} {
		run := func(iterations int) (records [2]results.Record) {
			for s, setUp := range []time.Duration{0, c.setUp} {
				ns := float64(setUp)/float64(iterations) + float64(c.each)
				records[s] = results.Record{Iterations: iterations, Values: map[string]float64{"ns/op": ns}}
			}
			return records
		}
		p := newPace(run(1), [2]time.Duration{time.Second, time.Second})
		const glance, full = 5 * time.Millisecond, 40 * time.Millisecond
		for p.settleWithin(time.Minute); !p.settled; p.settleWithin(time.Minute) {
			p.learn(p.iterationsFor(glance), run(p.iterationsFor(glance)))
		}
		if loop := time.Duration(p.iterationsFor(full)) * c.each; 20*c.setUp > loop {
			t.Errorf("%+v: the loop takes %v", c, loop)
		}
	}
}

func TestACostThatShortSamplesMissIsFound(t *testing.T) {
	for seed := range uint64(20) {
		s := world{4, 0, time.Minute, 0.01, first(2.5), false}.begin(seed)
		s.isSeldom = true
		if r, _ := s.run(t); r.groups[0].outcome() != regressed {
			t.Errorf("seed %d: %s", seed, r.title())
		}
	}
}

func TestAVerdictOwnsUpToShortSamples(t *testing.T) {
	for budget, want := range map[time.Duration]string{time.Second: "Timed only in short samples", 3 * time.Second: "Undecided: no regression was shown"} {
		s := world{1, 0, budget, 0.001, first(2.5), false}.begin(1)
		s.isSeldom, s.isUndisturbed = true, true
		r, _ := s.run(t)
		var text strings.Builder
		if err := r.WriteText(&text); err != nil || !strings.Contains(text.String(), want) {
			t.Errorf("with %v, want %q:\n%s", budget, want, text.String())
		}
	}
}

func TestOneNoisyBenchmarkDoesNotBorrowCalm(t *testing.T) {
	const trials = 400
	var sc score
	w := world{30, 0, 0, 0.005, first(1.2), false}
	for seed := range uint64(trials) {
		s := w.begin(seed)
		s.noises[0], s.isUndisturbed = 0.2, true
		r, err := Compare(s.output(base, 2), s.output(head, 2), usual)
		if err != nil {
			t.Fatal(err)
		}
		sc.add(w, r)
	}
	if float64(sc.falseLimits) > 1.5*usual.Alpha*trials {
		t.Errorf("in %d trials: %+v", trials, sc)
	}
}

func TestUntimedWorkShortensASample(t *testing.T) {
	p := pace{each: 1000}
	p.clock(1000, 251*time.Millisecond, time.Millisecond)
	if took := time.Duration(p.iterationsFor(40*time.Millisecond)) * 250 * time.Microsecond; took > time.Second {
		t.Errorf("a sample of 40 ms would take %v", took)
	}
}
