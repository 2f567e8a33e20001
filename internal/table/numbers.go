package table

import (
	"fmt"
	"regexp"
	"strings"
)

// A Mark is what stands before the decimals of a number. The other of the two may group its digits.
type Mark uint8

const (
	NoMark Mark = iota
	Point
	Comma
)

func (m Mark) String() string { return [...]string{"none", "point", "comma"}[m] }

// Other returns the mark that groups digits beside this one.
func (m Mark) Other() Mark { return [...]Mark{Point: Comma, Comma: Point}[m] }

const groupers = "' ’\u00a0\u202f\u2009"

func numberPattern(mark, grouper string) *regexp.Regexp {
	whole := `(\d*|[1-9]\d{0,2}([` + grouper + groupers + `]\d{3})+)`
	return regexp.MustCompile(`^[-+−]?` + whole + `(` + mark + `\d*)?([eE][-+]?\d+)?$`)
}

var writtenWith = [...]*regexp.Regexp{Point: numberPattern(`\.`, ","), Comma: numberPattern(",", ".")}

// readings reports with which marks a cell is a number.
func readings(cell string) (withPoint, withComma bool) {
	const digits = "0123456789"
	whole, decimals, hasPoint := strings.Cut(strings.TrimPrefix(cell, "-"), ".")
	isPlain := whole != "" && strings.Trim(whole, digits) == "" && strings.Trim(decimals, digits) == ""
	switch {
	case isPlain: // the commonest cells are spared the patterns
		return true, !hasPoint || len(decimals) == 3 && len(whole) <= 3 && whole[0] != '0'
	case !strings.ContainsAny(cell, digits) || cell[0]|0x20 == 'e':
		return false, false
	}
	return writtenWith[Point].MatchString(cell), writtenWith[Comma].MatchString(cell)
}

// IsNumber reports whether a cell is one, with either mark.
func IsNumber(cell string) bool {
	withPoint, withComma := readings(cell)
	return withPoint || withComma
}

// IsDoubtful is true of a number such as 1,250, whose value depends on the mark.
func IsDoubtful(cell string) bool {
	withPoint, withComma := readings(cell)
	return withPoint && withComma && strings.ContainsAny(cell, ".,")
}

// Plain writes a number with a point and no grouping. The mark counts only for a
// doubtful one. A cell that is no number is returned as it is.
func Plain(cell string, mark Mark) string {
	withPoint, withComma := readings(cell)
	if !withPoint && !withComma {
		return cell
	}
	own := '.'
	if withComma && (!withPoint || mark == Comma) {
		own = ','
	}
	return strings.Map(func(r rune) rune {
		switch {
		case r == own:
			return '.'
		case r == '−':
			return '-'
		case r == '.' || r == ',' || r > '9' && r|0x20 != 'e' || r == ' ' || r == '\'':
			return -1
		}
		return r
	}, cell)
}

// A Cell is a number and where it stands.
type Cell struct {
	Text string
	Line int
}

// Evidence is what some numbers show of their mark. It holds the first cell of each kind.
type Evidence struct{ Point, Comma, Doubtful Cell }

// Observe takes in a cell, which need not be a number.
func (e *Evidence) Observe(cell Cell) {
	var first *Cell
	switch withPoint, withComma := readings(cell.Text); {
	case withPoint && !withComma:
		first = &e.Point
	case withComma && !withPoint:
		first = &e.Comma
	case withPoint && strings.ContainsAny(cell.Text, ".,"):
		first = &e.Doubtful
	default:
		return
	}
	if first.Text == "" {
		*first = cell
	}
}

// IsMixed reports that the numbers have both marks.
func (e Evidence) IsMixed() bool { return e.Point.Text != "" && e.Comma.Text != "" }

// Mark returns the one that the numbers show, if they agree.
func (e Evidence) Mark() Mark {
	switch {
	case e.IsMixed():
	case e.Point.Text != "":
		return Point
	case e.Comma.Text != "":
		return Comma
	}
	return NoMark
}

// A Certainty is how well a mark is known.
type Certainty uint8

const (
	Sure    Certainty = iota
	Likely            // the user should be told
	Unknown           // the user must be asked
)

// Decide returns the mark for the doubtful numbers. Their own fellows have the first word,
// then the numbers of a wider scope, and last the custom that goes with the separator.
func (e Evidence) Decide(wider Evidence, separator rune) (Mark, Certainty) {
	hasComma := strings.Contains(e.Doubtful.Text, ",")
	switch {
	case e.Mark() != NoMark || e.Doubtful.Text == "":
		return e.Mark(), Sure
	case e.IsMixed():
		return Point, Unknown
	case wider.Mark() != NoMark:
		return wider.Mark(), Sure
	case separator == ',' && !hasComma:
		return Point, Sure
	case separator == ';' && hasComma:
		return Comma, Sure
	case separator == ',', separator != ';' && !hasComma:
		return Point, Likely
	}
	return Point, Unknown
}

// Doubt puts into words what is not sure of the first doubtful number.
func (e Evidence) Doubt(mark Mark, c Certainty) string {
	if c == Likely {
		return fmt.Sprintf("%s is read as %s; no other number shows which is the decimal mark", e.Doubtful.Text, Plain(e.Doubtful.Text, mark))
	}
	return e.Doubtful.Text + " could have a decimal mark or a thousands separator; save the table without separators, or with a fourth decimal"
}
