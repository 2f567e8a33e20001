package netfile

import (
	"bytes"
	"errors"
	"io"
	"io/fs"
	"os"
	"regexp"

	"github.com/netreopt/netreopt/internal/text"
)

var (
	tableEnding = regexp.MustCompile(`(?i)\.(csv|tsv)(\.gz)?$`)
	nodesEnding = regexp.MustCompile(`(?i)\.nodes\.(csv|tsv)(\.gz)?$`)
	dimacsStart = regexp.MustCompile(`(?im)^(\x{feff}|\s)*p\s+(min|max|asn)\s`)
	tableStart  = regexp.MustCompile(`(?i)\b(from|source)\b"?\s*[,;\t]`)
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

// Read reads a DIMACS network whose nodes are numbered from first, or an arc list,
// with its supplies from the file at nodes unless that is "".
func Read(in io.Reader, name, nodes string, first int64) (*File, error) {
	decoded, err := text.Decode(in)
	if err != nil {
		return nil, &Error{File: name, Err: err}
	}
	head, err := decoded.Peek(1 << 10)
	if in = decoded; err != nil && err != io.EOF { // Peek reports a fault only once
		in = io.MultiReader(bytes.NewReader(head), failing{err})
	}
	if dimacsStart.Match(head) || !tableEnding.MatchString(name) && nodes == "" && !tableStart.Match(head) {
		if nodes != "" {
			return nil, &Error{File: name, Err: errors.New("a DIMACS network has its own supplies, and takes no file of nodes")}
		}
		return ReadDIMACS(in, name, first)
	}
	f, err := ReadArcs(in, name)
	if err != nil {
		return nil, err
	}
	if nodes == "" {
		f.Warnings = append(f.Warnings, name+" comes with no supplies, so all are zero; give them with --nodes")
		return f, nil
	}
	supplies, err := os.Open(nodes)
	if err != nil {
		return nil, err
	}
	defer supplies.Close()
	return f, f.ReadNodes(supplies, nodes)
}

type failing struct{ error }

func (f failing) Read([]byte) (int, error) { return 0, f.error }

// Open reads the network at a path, with the supplies beside it, for a caller that reports
// on no node. So how they are numbered needs no saying: a file that has a node 0 starts there.
func Open(path string) (*File, error) {
	f, err := openFrom(path, 1)
	if errors.Is(err, errNodeZero) {
		return openFrom(path, 0)
	}
	return f, err
}

func openFrom(path string, first int64) (*File, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return Read(file, path, NodesBeside(path), first)
}
