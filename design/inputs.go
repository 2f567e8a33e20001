package design

import (
	"cmp"
	"context"
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"io"
	"os"
	"path/filepath"

	"github.com/netreopt/netreopt/gen"
	"github.com/netreopt/netreopt/solvers"
	"github.com/netreopt/netreopt/solvers/dimacs"
)

// inputs are what all the solvers of one series get.
type inputs struct {
	network *solvers.Network
	steps   [][]solvers.Change
	crc     uint32

	// answers holds, once a solver has proved them, the results of the base
	// and of each step, without their counts.
	answers []solvers.Result

	dir string // holds the files for other programs, once there are any
}

func (s *series) build() (*inputs, error) {
	network, err := s.base.network()
	if err != nil {
		return nil, err
	}
	steps, err := gen.Series(network, s.params)
	if err != nil {
		return nil, err
	}
	in := &inputs{network: network, steps: steps}
	var word []byte
	add := func(values ...int64) {
		word = word[:0]
		for _, x := range values {
			word = binary.LittleEndian.AppendUint64(word, uint64(x))
		}
		in.crc = crc32.Update(in.crc, crc32.IEEETable, word)
	}
	add(network.Supply...)
	for _, a := range network.Arcs {
		add(int64(a.From), int64(a.To), a.Lower, a.Upper, a.Cost)
	}
	for i, step := range steps {
		for _, c := range step {
			add(int64(i), int64(c.Kind), int64(c.Index), c.Value)
		}
	}
	return in, nil
}

// files writes the network and the series, and returns their paths.
func (in *inputs) files() (network, series string, err error) {
	if in.dir == "" {
		if in.dir, err = os.MkdirTemp("", "netreopt"); err != nil {
			return "", "", &ownFault{err}
		}
	}
	network, series = filepath.Join(in.dir, "network.min"), filepath.Join(in.dir, "series.chg")
	// Each program gets a fresh copy, in case the one before wrote to its own.
	err = cmp.Or(
		writeFile(network, func(w io.Writer) error { return dimacs.WriteNetwork(w, in.network) }),
		writeFile(series, func(w io.Writer) error { return dimacs.NewProblem(in.network).WriteSeries(w, in.steps) }))
	if err != nil {
		return "", "", &ownFault{err}
	}
	return network, series, nil
}

// An ownFault, such as a full disk, is no solver's doing, and stops a study.
type ownFault struct{ error }

func writeFile(path string, write func(io.Writer) error) error {
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	return cmp.Or(write(file), file.Close())
}

func (in *inputs) remove() {
	if in != nil && in.dir != "" {
		os.RemoveAll(in.dir)
	}
}

// agree compares a result with the one that an earlier solver proved.
func (in *inputs) agree(step int, got solvers.Result) error {
	if got.Stats = (solvers.Stats{}); got != in.answers[step] {
		want := in.answers[step]
		return fmt.Errorf("subproblem %d: wrong answer %v %d, not %v %d", step, got.Status, got.Objective, want.Status, want.Objective)
	}
	return nil
}

// prove makes sure that answers is set.
func (in *inputs) prove(ctx context.Context) error {
	if in.answers != nil {
		return nil
	}
	_, err := certify(ctx, Auto.New, in)
	return err
}
