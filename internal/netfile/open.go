package netfile

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"regexp"
	"strings"

	"github.com/netreopt/netreopt/internal/table"
)

var (
	tableEnding = regexp.MustCompile(`(?i)\.(csv|tsv)(\.gz)?$`)
	nodesEnding = regexp.MustCompile(`(?i)\.nodes\.(csv|tsv)(\.gz)?$`)
)

// NodesBeside returns the file of supplies that belongs to an arc list, or "": for arcs.csv, arcs.nodes.csv.
func NodesBeside(path string) string {
	nodes := tableEnding.ReplaceAllString(path, ".nodes.$1$2")
	if _, err := os.Stat(nodes); nodes == path || errors.Is(err, fs.ErrNotExist) {
		return ""
	}
	return nodes
}

// IsNodes reports whether a file has the name of such supplies.
func IsNodes(path string) bool { return nodesEnding.MatchString(path) }

// Options say how to read a network.
type Options struct {
	ZeroBased bool    // DIMACS nodes are numbered from 0
	Nodes     string  // the path of an arc list's supplies, if it has any
	Columns   Columns // of both tables

	Matrix bool    // the file is a grid of costs
	Labels *Labels // of that; nil if they are to be found
}

func (o Options) wantsTable() bool { return o.Nodes != "" || len(o.Columns) > 0 }

// Read reads a DIMACS network or an arc list, whichever the content is.
func Read(in io.Reader, name string, o Options) (*File, error) {
	if err := o.Columns.check(); err != nil {
		return nil, err
	}
	switch {
	case o.Matrix && o.wantsTable():
		return nil, &Error{File: name, Err: errors.New("a matrix has its own supplies and demands, so it takes no file of nodes and no --column")}
	case o.Matrix:
		return readMatrix(in, name, o.Labels)
	case o.Labels != nil:
		return nil, errors.New("--labels is for --matrix")
	}
	in, isDIMACS := sniff(in)
	if isDIMACS && o.wantsTable() {
		return nil, &Error{File: name, Err: errors.New("a DIMACS network has its own supplies and no columns, so it takes no file of nodes and no --column")}
	}
	if isDIMACS {
		return ReadDIMACS(in, name, o.first())
	}
	l := newLines(in, name)
	content := l.rest()
	if l.err != nil {
		return nil, l.err
	}
	arcs := findSheet(l, content, arcForm, o.Columns)
	if arcs == nil {
		return nil, o.explain(name, content)
	}
	if o.Nodes == "" {
		return readArcList(arcs, nil)
	}
	nodes, err := openNodes(o.Nodes, o.Columns)
	if err != nil {
		return nil, err
	}
	return readArcList(arcs, nodes)
}

func (o Options) first() int64 {
	if o.ZeroBased {
		return 0
	}
	return 1
}

var problemLine = regexp.MustCompile(`(?i)^p\s+[a-z]+\s`)

// sniff reports whether the first line that is no comment is a DIMACS problem line. It returns
// a reader of the whole input, which meets any fault again.
func sniff(in io.Reader) (whole io.Reader, isDIMACS bool) {
	seen := &replayer{source: in}
	l := newLines(seen, "")
	for l.scan() {
		l.spend(len(l.scanner.Bytes()))
		if line := skipSpace(l.scanner.Bytes()); !isComment(line) {
			isDIMACS = problemLine.Match(line)
			break
		}
	}
	if seen.err != nil {
		in = failing{seen.err}
	}
	return io.MultiReader(&seen.taken, in), isDIMACS
}

// A replayer keeps what is read through it.
type replayer struct {
	source io.Reader
	taken  bytes.Buffer
	err    error
}

func (r *replayer) Read(p []byte) (n int, _ error) {
	n, r.err = r.source.Read(p)
	r.taken.Write(p[:n])
	return n, r.err
}

type failing struct{ error }

func (f failing) Read([]byte) (int, error) { return 0, f.error }

// explain returns the fault of a file that has neither a problem line first nor a header.
func (o Options) explain(name, content string) error {
	if err := foreign(content); err != nil {
		return &Error{File: name, Err: err}
	}
	found, hasDIMACSLine := table.FindByShape(content), dimacsLine.MatchString(content)
	looksLikeTable := found != nil && found.Separator != table.Spaces && !hasDIMACSLine
	if !o.wantsTable() && !hasDIMACSLine && isMatrix(content) {
		return fmt.Errorf("%w. If it is a grid of costs, give --matrix", o.Columns.noHeader(name, content, arcForm))
	}
	if looksLikeTable || o.wantsTable() || tableEnding.MatchString(name) {
		return o.Columns.noHeader(name, content, arcForm)
	}
	_, err := ReadDIMACS(strings.NewReader(content), name, o.first())
	return cmp.Or(err, o.Columns.noHeader(name, content, arcForm))
}

func isMatrix(content string) bool {
	_, err := readMatrix(strings.NewReader(content), "", nil)
	return err == nil
}

var dimacsLine = regexp.MustCompile(`(?im)^\s*(p\s+[a-z]+|[an])\s+\d`)

func openNodes(path string, columns Columns) (*sheet, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	l := newLines(file, path)
	content := l.rest()
	if l.err != nil {
		return nil, l.err
	}
	nodes := findSheet(l, content, nodeForm, columns)
	if nodes == nil {
		return nil, columns.noHeader(path, content, nodeForm)
	}
	return nodes, nil
}

// Open reads the network at a path, with the supplies beside it, for a caller that reports
// on no node. So how they are numbered needs no saying: a file that has a node 0 starts there.
func Open(path string) (*File, error) {
	f, err := openWith(path, Options{})
	if errors.Is(err, errNodeZero) {
		return openWith(path, Options{ZeroBased: true})
	}
	return f, err
}

func openWith(path string, o Options) (*File, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	o.Nodes = NodesBeside(path)
	return Read(file, path, o)
}
