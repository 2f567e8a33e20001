package results

import (
	"regexp"
	"slices"
	"strings"
)

// Names are hints. They settle what structure leaves open, such as which of two
// crossed columns is the solver, and which of the outcomes is a time.
const (
	// InstanceWords and UnitWords name the things that every level is run on.
	// In a benchmark's name, the others are more often factors.
	InstanceWords vocabulary = "instance inst problem prob"
	UnitWords                = InstanceWords + " testcase case dataset input file filename graph network workload"
	// BlockWords name a unit whatever its count of levels.
	BlockWords vocabulary = "base unit block subject"
	// CompareWords name what is compared, the most telling first.
	CompareWords vocabulary = "solver algorithm algo alg implementation impl method variant treatment"

	// productWords name it too, but only in a table.
	productWords vocabulary = "library lib tool engine framework"

	// itemWords may name instances or what is compared.
	itemWords   vocabulary = "benchmark bench test query task model"
	sizeWords   vocabulary = "size n m k length len width height dim dimension scale threads procs workers cores batch pct percent seed rows cols columns nodes edges arcs vertices vars variables constraints clauses nnz nonzeros"
	repeatWords vocabulary = "run rep repeat repetition replicate trial iteration round"
	limitWords  vocabulary = "limit timelimit timeout cutoff budget deadline"
	stampWords  vocabulary = "start started end ended timestamp stamp date datetime epoch created finished unix at id"

	centreWords  vocabulary = "mean avg average score"
	spreadWords  vocabulary = "sd std stddev stdev deviation error err se sem stderr ci variance iqr mad cv outliers"
	extremeWords vocabulary = "min max minimum maximum percentile lower upper low high median"
	// derivedWords name a column that is computed from those of the solvers.
	derivedWords vocabulary = "total sum ratio speedup best worst vbs oracle geomean"
	countWords   vocabulary = "iterations iters rounds samples count objective obj gap memory mem rss bytes allocs allocations pivots explored bound value"
	// partWords tell apart the times of one run, and so name no solver.
	partWords                   = preparationWords + " cpu wall clock real user system sys total solve run gc train test"
	preparationWords vocabulary = "setup presolve read load build compile init"
)

// Words returns the vocabulary's words.
func (v vocabulary) Words() []string { return strings.Fields(string(v)) }

// Names reports whether a key is one of the words, perhaps with "name" or "id".
func (v vocabulary) Names(key string) bool {
	return v.has(strings.Join(slices.DeleteFunc(words(key), vocabulary("name id number num index param parameter").has), ""))
}

// fills reports whether a name has no other words than these.
func (v vocabulary) fills(name string) bool { return len(words(name)) > 0 && all(words(name), v.has) }

// rankAsCompared is the place of a column's name among those for what is compared, or -1. One that only ends in such a word comes last.
func (c *column) rankAsCompared() int {
	usual := (CompareWords + " " + productWords).Words()
	rank := slices.IndexFunc(usual, func(word string) bool { return vocabulary(word).Names(c.name) })
	if rank < 0 && !c.numeric() && CompareWords.has(lastOf(words(c.name))) {
		return len(usual)
	}
	return rank
}

func (c *column) isNamedAsCompared() bool { return c.varies() && c.rankAsCompared() >= 0 }

func namesInstance(name string) bool { return UnitWords.Names(name) || BlockWords.Names(name) }

func namesParameter(name string) bool { return strings.HasPrefix(strings.ToLower(name), "param") }

func namesDesign(name string) bool {
	return namesParameter(name) || vocabulary("size n m k length dim dimension scale threads procs workers cores pct percent seed").Names(name)
}

var percentile = regexp.MustCompile(`(?i)(^|\W|_)p(50|75|90|95|99)`)

// namesStatistic is true of a column that goes with a mean, and is no measurement by itself.
func namesStatistic(name string) bool {
	isExtreme := extremeWords.inName(name) && !vocabulary("median").inName(name)
	return spreadWords.inName(name) || isExtreme || percentile.MatchString(name)
}
