package results

import (
	"fmt"
	"slices"

	"github.com/netreopt/netreopt/internal/table"
)

// A frame is the sheets that have about the same columns, one below the other.
type frame struct {
	files   []string
	places  []place // by row
	columns []*column
	export  *export

	sheets []*sheet
	mark   table.Mark // with which their numbers were parsed, if one was given

	file *column // each row's; it is among the columns only if a flag or the reading needs it
}

type place struct {
	file string
	line int
}

func (p place) String() string { return fmt.Sprintf("%s:%d", p.file, p.line) }

func (f *frame) rows() int { return len(f.places) }

func (f *frame) column(name string) *column {
	at := slices.IndexFunc(f.columns, func(c *column) bool { return c.name == name })
	if at >= 0 {
		return f.columns[at]
	}
	if f.file != nil && name == f.file.name {
		return f.file
	}
	return nil
}

// freeName returns a name for a column that the files do not have.
func (f *frame) freeName(name string) string {
	for f.column(name) != nil {
		name = "_" + name
	}
	return name
}

// stack joins the sheets that belong together.
func stack(sheets []*sheet, mark table.Mark) (frames []*frame) {
	alignTitles(sheets)
	var groups [][]*sheet
	for _, s := range sheets {
		at := slices.IndexFunc(groups, func(group []*sheet) bool { return group[0].isLike(s) })
		if at < 0 {
			at, groups = len(groups), append(groups, nil)
		}
		groups[at] = append(groups[at], s)
	}
	for _, group := range groups {
		splitNames(group)
		frames = append(frames, newFrame(group, mark))
	}
	return frames
}

// isLike reports whether two sheets come from the same tool, and share most columns of the narrower.
func (s *sheet) isLike(other *sheet) bool {
	shared := len(s.header) - len(without(s.header, other.header...))
	return s.export.name() == other.export.name() && shared >= 2 && 2*shared > min(len(s.header), len(other.header))
}

func newFrame(sheets []*sheet, mark table.Mark) *frame {
	f := &frame{sheets: sheets, mark: mark}
	var titles, files []string
	var parsed []*frame
	for _, s := range sheets {
		f.files = append(f.files, s.file)
		f.export = f.export.with(s.export)
		titles = append(titles, without(s.header, titles...)...)
		parsed = append(parsed, &frame{columns: s.columns(mark)})
		for _, row := range s.rows {
			f.places = append(f.places, place{s.file, row.Line})
			files = append(files, s.file)
		}
	}
	for _, title := range titles {
		var parts []*column
		for i, s := range sheets {
			part := parsed[i].column(title)
			if part == nil {
				part = textColumn(title, make([]string, len(s.rows)))
			}
			parts = append(parts, part)
		}
		f.columns = append(f.columns, concatenate(title, parts))
	}
	f.file = textColumn(f.freeName("file"), files)
	return f
}

func concatenate(name string, parts []*column) *column {
	if len(parts) == 1 && parts[0].name == name {
		return parts[0]
	}
	var whole column
	for _, part := range parts {
		whole.cells = append(whole.cells, part.cells...)
		whole.numbers = append(whole.numbers, part.numbers...)
		whole.doubts = append(whole.doubts, part.doubts...)
	}
	c := newColumn(name, whole.cells, whole.numbers)
	c.doubts = whole.doubts
	return c
}
