package results

import (
	"regexp"
	"slices"
	"strings"

	"golang.org/x/text/width"
)

// A title is the name of a wide table's column, taken apart: "alpha_time (ms)" is alpha, time and ms.
type title struct {
	*column
	stem, measure, unit string
}

var (
	unitAtEnd = regexp.MustCompile(`^(.+?)(?:\s*[(\[](?:in )?([\pL/%]+)[)\]]|[_ ]([\pL/]+))$`)
	firstWord = regexp.MustCompile(`^(\pL+)[_ .:/(\[-]+(.+?)[)\]]?$`)
	lastWord  = regexp.MustCompile(`^(.+?)[_ .:/(\[-]+(\pL+)[)\]]?$`)
	lastHump  = regexp.MustCompile(`^(.*[\p{Ll}\d])(\p{Lu}\p{Ll}+)$`) // as in quickTime
	gluedTime = regexp.MustCompile(`^(\p{Lu}.+)(time)$`)              // as in Quicktime
	firstHump = regexp.MustCompile(`^(\pL\p{Ll}+)(\p{Lu}.*)$`)        // as in timeQuick
	timeFirst = regexp.MustCompile(`^(time)(\p{Ll}{3,}\d*)$`)         // as in timequick
)

const measureWords = timeWords + " " + rateWords + " " + centreWords + " " + spreadWords + " " + countWords + " " +
	statusNames + " " + successNames + " " + failureNames + " " + timeoutNames + " cpu wall nodes"

func parseTitle(c *column) title {
	t := title{column: c, stem: c.name}
	if m := unitAtEnd.FindStringSubmatch(width.Fold.String(c.name)); m != nil {
		inBrackets, bare := m[2], m[3]
		mayBeName := bare == "min" || len(bare) == 1 && bare != "s" // as in a_min and plan_b
		if _, known := parseScale(inBrackets + bare); known && !mayBeName {
			t.stem, t.unit = m[1], inBrackets+bare
		}
	}
	var before, after []string
	for m := firstWord.FindStringSubmatch(t.stem); m != nil && isMeasure(m[1]); m = firstWord.FindStringSubmatch(t.stem) {
		before, t.stem = append(before, m[1]), m[2]
	}
	for m := lastWord.FindStringSubmatch(t.stem); m != nil && isMeasure(m[2]); m = lastWord.FindStringSubmatch(t.stem) {
		after, t.stem = slices.Insert(after, 0, m[2]), m[1]
	}
	for _, ending := range [...]*regexp.Regexp{lastHump, gluedTime} {
		if m := ending.FindStringSubmatch(t.stem); m != nil && isMeasure(m[2]) && !isMeasure(t.stem) {
			after, t.stem = slices.Insert(after, 0, m[2]), m[1]
		}
	}
	for _, start := range [...]*regexp.Regexp{firstHump, timeFirst} {
		m := start.FindStringSubmatch(t.stem)
		if m != nil && isMeasure(m[1]) && !isMeasure(t.stem) && !namesNoLevel(&column{name: m[2]}) && !namesNoLevel(&column{name: t.stem}) {
			before, t.stem = append(before, m[1]), m[2]
		}
	}
	t.measure = strings.Join(slices.Concat(before, after), "_")
	return t
}

// SameLevel reports whether two readings mean one level. One may call it by its column's whole title, and the other by the stem.
func SameLevel(a, b string) bool {
	stem := func(name string) string { return parseTitle(&column{name: name}).stem }
	return a == b || stem(a) == b || a == stem(b)
}

// isMeasure takes no single letter for one, since solvers have such suffixes.
func isMeasure(word string) bool { return len(word) > 1 && measureWords.has(strings.ToLower(word)) }

// kind is the same for columns that hold one measurement.
func (t title) kind() string {
	s, _ := parseScale(t.unit)
	return strings.ToLower(t.measure) + " " + s.dimension
}

func (t title) isOfSpeed() bool {
	own, _ := parseScale(t.unit)
	return IsTime(t.measure) || IsRate(t.measure) || own.dimension == "s" || IsRate(t.unit)
}

// namesNoLevel is true of a name that only says what is measured.
func namesNoLevel(c *column) bool {
	general := measureWords + " " + extremeWords + " " + derivedWords + " " + partWords + " " + limitWords + " " + stampWords + " " + repeatWords + " per op ops usage peak"
	if !IsTime(c.name) && !strings.EqualFold(c.name, "gb") {
		general += " mb kb gb" // which are initials too
	}
	isSize := (sizeWords + " num no of number total").fills(c.name) && !c.fractional()
	return general.fills(c.name) || percentile.MatchString(c.name) || isSize || untitled.MatchString(c.name) || namesInstance(c.name)
}

// levelTitles keeps a word of measurement in the stems unless all have it, and all of each name if stems would be the same.
func levelTitles(levels []*column) (titles []title) {
	stems := map[string]bool{}
	for _, c := range levels {
		titles = append(titles, parseTitle(c))
		stems[titles[len(titles)-1].stem] = true
	}
	shareMeasure := all(titles, func(t title) bool { return strings.EqualFold(t.measure, titles[0].measure) })
	shareDimension := all(titles, func(t title) bool { return t.kind() == titles[0].kind() })
	for i := range titles {
		if !shareMeasure || !shareDimension || len(stems) < len(titles) {
			titles[i].stem = titles[i].name
		}
		if !shareMeasure {
			titles[i].measure = ""
		}
	}
	// A title with no unit has that of the others, if they agree.
	stated := only(titles, func(t title) bool { return t.unit != "" })
	for i := range titles {
		if titles[i].unit == "" && len(stated) > 0 && all(stated, func(t title) bool { return t.unit == stated[0].unit }) {
			titles[i].unit = stated[0].unit
		}
	}
	return titles
}

// Unnamed is the response of a wide table whose titles do not say what is measured.
const Unnamed = "value"

func measureOf(titles []title) string {
	switch first := titles[0]; {
	case first.measure != "":
		return first.measure
	case IsRate(first.unit):
		return "rate"
	case slices.ContainsFunc(titles, func(t title) bool { return (t.speaksOfSpeed() || t.isOfSpeed()) && !IsRate(t.name) }):
		return "time"
	}
	return Unnamed
}
