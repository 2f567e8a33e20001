package measure

import (
	"cmp"
	"context"
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"io"
	"os"
	"path/filepath"

	"github.com/netreopt/netreopt/internal/workload"
	"github.com/netreopt/netreopt/solvers"
	"github.com/netreopt/netreopt/solvers/auto"
	"github.com/netreopt/netreopt/solvers/dimacs"
)

// Inputs are what all the solvers of one series get.
type Inputs struct {
	network *solvers.Network
	Steps   [][]solvers.Change
	CRC     uint32

	// answers holds, once a solver has proved them, the results of the base
	// and of each step, without their counts.
	answers []solvers.Result

	dir string // holds the files for other programs, once there are any
}

// NewInputs takes over a network and its steps.
func NewInputs(network *solvers.Network, steps [][]solvers.Change) *Inputs {
	in := &Inputs{network: network, Steps: steps}
	var word []byte
	add := func(values ...int64) {
		word = word[:0]
		for _, x := range values {
			word = binary.LittleEndian.AppendUint64(word, uint64(x))
		}
		in.CRC = crc32.Update(in.CRC, crc32.IEEETable, word)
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
	return in
}

// files writes the network and the series, and returns their paths.
func (in *Inputs) files() (network, series string, err error) {
	if in.dir == "" {
		if in.dir, err = os.MkdirTemp("", "netreopt"); err != nil {
			return "", "", &OwnFault{err}
		}
	}
	network, series = filepath.Join(in.dir, "network.min"), filepath.Join(in.dir, "series.chg")
	plain := workload.Workload{Network: in.network, Steps: in.Steps}.InFixedShape()
	// Each program gets a fresh copy, in case the one before wrote to its own.
	err = cmp.Or(
		writeFile(network, func(w io.Writer) error { return dimacs.WriteNetwork(w, plain.Network) }),
		writeFile(series, func(w io.Writer) error { return dimacs.NewProblem(plain.Network).WriteSeries(w, plain.Steps) }))
	if err != nil {
		return "", "", &OwnFault{err}
	}
	return network, series, nil
}

// An OwnFault, such as a full disk, is no solver's doing, and stops a study.
type OwnFault struct{ error }

func writeFile(path string, write func(io.Writer) error) error {
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	return cmp.Or(write(file), file.Close())
}

// Remove deletes the files. The receiver may be nil.
func (in *Inputs) Remove() {
	if in != nil && in.dir != "" {
		os.RemoveAll(in.dir)
	}
}

// agree compares a result with the one that an earlier solver proved.
func (in *Inputs) agree(step int, got solvers.Result) error {
	if got.Stats = (solvers.Stats{}); got != in.answers[step] {
		want := in.answers[step]
		return fmt.Errorf("subproblem %d: wrong answer %v %d, not %v %d", step, got.Status, got.Objective, want.Status, want.Objective)
	}
	return nil
}

// prove makes sure that answers is set.
func (in *Inputs) prove(ctx context.Context) error {
	if in.answers != nil {
		return nil
	}
	_, err := Certify(ctx, auto.New, in)
	return err
}
