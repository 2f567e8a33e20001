package results

import (
	"encoding/csv"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/netreopt/netreopt/internal/table"
)

// A Reading says how some tables were read.
type Reading struct {
	Files   []string
	Flags   []string // which read them so, and leave nothing open
	LeftOut string   // the columns, with the reasons; empty if there are none
}

// A Rival is another plausible way to read some tables than their Reading.
type Rival struct {
	Reading    Reading
	frame      *frame
	own, other Options
}

// Own returns just those tables, as they were read.
func (r Rival) Own() (*Set, error) { return r.frame.alone(r.own) }

// Other returns them as the rival reads them.
func (r Rival) Other() (*Set, error) { return r.frame.alone(r.other) }

func (f *frame) alone(options Options) (*Set, error) {
	if options.Decimal != f.mark {
		f = newFrame(f.sheets, options.Decimal)
	}
	set := new(Set)
	_, err := set.addFrame(f, options)
	return set, err
}

// mostRivals bounds the time that doubts take, since each is analysed.
const mostRivals = 12

// addTables reads the sheets together.
func (s *Set) addTables(sheets []*sheet, options Options) error {
	frames := stack(sheets, options.Decimal)
	for _, f := range frames {
		r, err := s.addFrame(f, options)
		if err != nil {
			return err
		}
		if len(frames) > 1 && len(f.files) == 1 && r.compared[0] == r.file {
			const fault = "%s has the columns %.200q, which are too unlike those of the other files to compare them; give them the same titles"
			return fmt.Errorf(fault, f.files[0], names(f.columns))
		}
		if options.isComplete() {
			continue
		}
		for _, rival := range r.rivals[:min(len(r.rivals), mostRivals)] {
			s.Rivals = append(s.Rivals, Rival{s.Readings[len(s.Readings)-1], f, options, rival})
		}
	}
	for _, name := range options.Ignore {
		if len(frames) > 0 && all(frames, func(f *frame) bool { return f.column(name) == nil }) {
			s.Warnings = append(s.Warnings, "--ignore "+name+" names no column")
		}
	}
	return nil
}

// isComplete is true of options such as a Reading's flags give. The user has then chosen among the rivals.
func (o Options) isComplete() bool { return o.Compare != "" && o.Response != "" && o.Factors != nil }

func (s *Set) addFrame(f *frame, options Options) (*reading, error) {
	r, err := read(f, options)
	if err != nil {
		return nil, err
	}
	s.Readings = append(s.Readings, Reading{Files: f.files, Flags: r.flags(), LeftOut: r.leftOut()})
	s.Notes = append(s.Notes, without(r.notes, s.Notes...)...)
	s.Warnings = append(s.Warnings, r.warnings...)
	return r, r.addRecords(s)
}

func (r *reading) flags() (flags []string) {
	one := func(flag, value string) {
		if value != "" {
			flags = append(flags, flag, value)
		}
	}
	list := func(flag string, values []string) { one(flag, commaList(values)) }
	list("--wide", r.wide)
	one("--compare", joined(r.compared))
	one("--unit", joined(r.unit))
	if len(r.unit) == 0 && r.options.Unit == None {
		one("--unit", None)
	}
	list("--factor", orNone(names(r.inOrder(r.factors))))
	if slices.Contains(r.factors, r.file) {
		one("--factor", r.file.name)
	}
	one("--response", r.response.name)
	if r.options.Status != nil {
		list("--status", orNone(r.statusNames()))
	} else {
		list("--status", r.statusNames())
	}
	list("--solved", successes(r.statuses))
	list("--failed", slices.Concat(r.failedValues, without(failures(r.statuses), r.failedValues...)))
	if r.timeLimit > 0 {
		one("--time-limit", strings.TrimPrefix(strings.ToLower(strconv.FormatFloat(r.timeLimit, 'f', -1, 64)), "+"))
	}
	if r.options.Decimal != table.NoMark {
		one("--decimal", r.options.Decimal.String())
	}
	list("--ignore", r.options.Ignore)
	return flags
}

// commaList writes the value of a flag that takes several, which is a line of CSV.
func commaList(values []string) string {
	var line strings.Builder
	_ = csv.NewWriter(&line).WriteAll([][]string{values}) // a Builder takes anything
	return strings.TrimSuffix(line.String(), "\n")
}

func (r *reading) leftOut() string {
	var parts []string
	for why := anOutcome; why <= ignored; why++ {
		var list []string
		for _, o := range r.omissions {
			if o.why == why {
				list = append(list, o.name)
			}
		}
		if len(list) > 0 {
			parts = append(parts, fmt.Sprintf("%s (%v)", strings.Join(list, ", "), why))
		}
	}
	return strings.Join(parts, "; ")
}
