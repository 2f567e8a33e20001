package gate

import (
	"cmp"
	"math"
	"slices"
	"time"
)

// A depth is how much care a sample gets.
type depth uint8

const (
	glance   depth = iota // short, and in a batch with others
	closely               // of full length, and alone
	atLength              // as long as go test makes it
)

// A job is one pair of runs of a benchmark.
type job struct {
	*cell
	way way
}

// A sampler runs benchmarks, within a budget.
type sampler interface {
	// sample adds a pair to each job's series, unless the time runs out or its cell is set aside.
	sample(jobs []job, d depth) error
	cost(j job, d depth) time.Duration
	left() time.Duration

	// canLengthen reports whether a sample at length is much longer than the others. After lengthen, all are.
	canLengthen(c *cell) bool
	lengthen(c *cell)
}

// A search spends a budget by suspicion. It screens all benchmarks with glances, most
// often those that could hide the most, and tries the suspects on fresh samples.
type search struct {
	*Report
	sampler
	progress func(round, openGroups int)

	all      []*question
	suspects int
	spentOn  [4]time.Duration // by task
}

// search samples until all is decided or the budget is spent. Progress may be nil.
// After an error the report holds what the samples so far have shown.
func (r *Report) search(from sampler, progress func(round, openGroups int)) error {
	s := &search{Report: r, sampler: from, progress: progress, all: r.questions()}
	r.costOf = func(q *question) time.Duration { return s.costOf(q, glance) }
	for {
		s.assess()
		jobs, t := s.next()
		if len(jobs) == 0 {
			s.convictUnheard()
			s.admitShortness()
			return nil
		}
		before := s.left()
		if err := s.sample(jobs, t.depth()); err != nil {
			s.assess()
			s.admitShortness()
			return err
		}
		s.spentOn[t] += before - s.left()
		s.rounds++
	}
}

func (s *search) assess() {
	for _, q := range s.all {
		if q.outcome != regressed {
			q.update()
		}
	}
	lendVariance(s.all, oneProcessor, fitPrior, priorFromSpread)
	lendVariance(s.all, allProcessors, fitPrior, priorFromSpread)
	for _, q := range s.all {
		q.decide(s.options.Alpha)
	}
	if s.progress != nil && s.rounds > 0 {
		s.progress(s.rounds, len(s.groupsThat(undecided)))
	}
}

// convictUnheard lets a regression stand that its twin has had no time to explain.
func (s *search) convictUnheard() {
	for _, q := range s.all {
		if q.awaitsTwin() {
			q.convict()
		}
	}
}

// A task is what a round is for.
type task uint8

const (
	trying task = iota
	screening
	screeningInParallel
	checkingAtLength // when nothing else is left to do
)

// weights divide the time among the tasks, while all have work.
var weights = [...]time.Duration{trying: 4, screening: 4, screeningInParallel: 1}

func (t task) depth() depth {
	switch t {
	case trying:
		return closely
	case checkingAtLength:
		return atLength
	}
	return glance
}

// next returns the work of the task that is furthest behind its share of the time.
func (s *search) next() ([]job, task) {
	tasks := []task{trying, screening, screeningInParallel}
	slices.SortStableFunc(tasks, func(a, b task) int { return cmp.Compare(s.spentOn[a]/weights[a], s.spentOn[b]/weights[b]) })
	open := s.open()
	for _, t := range tasks {
		var jobs []job
		if t == trying {
			jobs = s.try(s.likeliestSuspect(open))
		} else {
			jobs = s.screen(open, t)
		}
		if len(jobs) > 0 {
			return jobs, t
		}
	}
	return s.checkAtLength()
}

// try returns the next samples for a suspect, if there is one.
func (s *search) try(suspect *question) []job {
	switch {
	case suspect == nil:
		return nil
	case suspect.awaitsTwin():
		return suspect.twin.jobs()
	case suspect.trial == nil:
		s.name(suspect)
	}
	return suspect.jobs()
}

// name opens a trial, with the next share of alpha.
func (s *search) name(suspect *question) {
	suspect.openTrial(s.options.Alpha * suspectsShare(s.suspects))
	s.suspects++
}

// open returns the questions on which more samples are wanted, and can be had.
func (s *search) open() (open []*question) {
	// Once the verdict is known, there is no need to narrow the limits of the others.
	known := s.Regressed()
	for _, g := range s.groups {
		for _, q := range g.questions {
			moot := g.main().outcome == regressed && q.role != watchedUnit
			unheard := q.role == inParallel && (q.pairs == 0 || q.pairs == 1 && q.mayHide() > 0)
			wanted := q.outcome == undecided && (!known || q.looksWorse() || q.pairs < fewestPairs) || unheard && !known
			if wanted && !moot && q.canBeSampled() {
				open = append(open, q)
			}
		}
	}
	return open
}

func (q *question) canBeSampled() bool {
	isBarred := func(c *cell) bool {
		switch {
		case c.setAside != "":
			return true
		case c.needsAll:
			return q.way == oneProcessor
		}
		// Runs on all processors take the pace that those on one have found.
		return q.way == allProcessors && c.response[oneProcessor].pairs() == 0
	}
	return !slices.ContainsFunc(q.cells, isBarred) && q.parts[0].pairs() < 2*looks[len(looks)-1]
}

func (q *question) jobs() (jobs []job) {
	for _, c := range q.cells {
		jobs = append(jobs, job{c, q.way})
	}
	return jobs
}

func (s *search) costOf(q *question, d depth) (total time.Duration) {
	for _, j := range q.jobs() {
		total += s.cost(j, d)
	}
	return total
}

// worth weighs what may be found against the time that it has taken and will take.
// Time counts for little, since the widest limit is the one that the verdict
// states, but enough that one slow and noisy benchmark cannot have it all.
func (s *search) worth(q *question, excess float64, more time.Duration) float64 {
	for _, c := range q.cells {
		more += c.spent
	}
	return excess / math.Sqrt(math.Sqrt(float64(more+1)))
}

// likeliestSuspect returns the best one whose next test the budget can still reach, if there is one.
func (s *search) likeliestSuspect(open []*question) (likeliest *question) {
	best := math.Inf(-1)
	for _, q := range open {
		if q.awaitsTwin() && q.twin.canBeSampled() && s.costOf(q.twin, closely) <= s.left() {
			return q
		}
		// One pair may be a disturbed one, and a second glance costs far less than a trial.
		if q.awaitsTwin() || q.pairs < fewestPairs || !q.isSuspicious() || q.pairsToNextLook() == 0 {
			continue
		}
		cost := time.Duration(q.pairsToNextLook()) * s.costOf(q, closely)
		// A rise from zero has no size to speak of, and must not come before all else.
		excess := min(q.mean-q.standardError-q.limit, math.Ln2)
		if worth := s.worth(q, excess, cost); cost <= s.left() && worth > best {
			likeliest, best = q, worth
		}
	}
	return likeliest
}

// screen returns the next round of glances. Once all have had their first two,
// a round has the open questions that could hide the most.
func (s *search) screen(open []*question, t task) (jobs []job) {
	type candidate struct {
		*question
		stage stage
		worth float64
		cost  time.Duration
	}
	var candidates []candidate
	for _, q := range open {
		if cost := s.costOf(q, glance); q.screenedBy() == t && cost <= s.left() && !q.awaitsTwin() {
			candidates = append(candidates, candidate{q, q.stage(), s.worth(q, q.mayHide(), cost), cost})
		}
	}
	slices.SortStableFunc(candidates, func(a, b candidate) int {
		return cmp.Or(cmp.Compare(a.stage, b.stage), cmp.Compare(b.worth, a.worth))
	})
	const narrowedShare, smallestRound = 4, 8
	if len(candidates) > smallestRound && candidates[0].stage == narrowing {
		candidates = candidates[:max(len(candidates)/narrowedShare, smallestRound)]
	}
	// A round is a small part of the time that is left, so that the other tasks get their turns.
	const roundShare = 24
	allowed := s.left() * weights[t] / roundShare
	chosen := map[job]bool{}
	var planned time.Duration
	for taken, c := range candidates {
		// A first sample takes a few rounds, to find the pace. Those of cheap benchmarks do not wait for far dearer ones.
		const farDearer = 8
		wouldDelay := c.pairs == 0 && taken > 0 && c.cost > farDearer*planned/time.Duration(taken)
		if c.stage > candidates[0].stage || allowed < 0 || wouldDelay {
			break
		}
		planned += c.cost
		for _, j := range c.jobs() {
			if !chosen[j] {
				chosen[j] = true
				jobs = append(jobs, j)
				allowed -= s.cost(j, glance)
			}
		}
	}
	return jobs
}

func (q *question) screenedBy() task {
	if q.way == allProcessors && !q.decisive {
		return screeningInParallel
	}
	return screening
}

// A stage is how far the screening of a question has come. Each is finished before the next.
type stage uint8

const (
	firstGlance stage = iota // or a second, after a suspicious first
	secondGlance
	narrowing
)

func (q *question) stage() stage {
	switch {
	case q.pairs == 0 || q.pairs == 1 && q.isSuspicious():
		return firstGlance
	case q.pairs == 1:
		return secondGlance
	}
	return narrowing
}

// mayHide is how far past the threshold the truth may lie. With no limits yet, it is the same for all.
func (q *question) mayHide() float64 {
	if q.df == 0 {
		return math.Ln2
	}
	if q.decisive {
		return min(q.high(q.limitAlpha)-q.limit, math.Ln2)
	}
	return min(q.mean+q.standardError-q.limit, math.Ln2)
}
