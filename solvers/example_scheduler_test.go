package solvers_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"math/rand/v2"
	"sync"

	"github.com/netreopt/netreopt/solvers"
	"github.com/netreopt/netreopt/solvers/auto"
)

// A scheduler sends each task to a machine that it likes, or lets it wait.
// Node 0 takes in all the tasks, and the machines come next.
type scheduler struct {
	solver   solvers.Extended
	random   *rand.Rand
	machines int
	tasks    []int // their nodes, oldest first
	moves    []solvers.ArcFlow
}

func newScheduler(factory solvers.Factory, machines int, slots int64) (s *scheduler, err error) {
	n := &solvers.Network{Supply: make([]int64, 1+machines)}
	for m := range int32(machines) {
		n.Arcs = append(n.Arcs, solvers.Arc{From: 1 + m, To: 0, Upper: slots})
	}
	s = &scheduler{random: rand.New(rand.NewPCG(1, 2)), machines: machines}
	s.solver, err = solvers.Extend(factory(n))
	return s, err
}

func (s *scheduler) arrive() error {
	task, err := s.solver.AddNode(1)
	s.tasks = append(s.tasks, task)
	for choice := 0; choice < 4 && err == nil; choice++ {
		arc := solvers.Arc{From: int32(task), To: 1 + s.random.Int32N(int32(s.machines)), Upper: 1, Cost: s.random.Int64N(100)}
		if choice == 0 {
			arc.To, arc.Cost = 0, 500 // waiting
		}
		_, err = s.solver.AddArc(arc)
	}
	return err
}

// round ends the oldest tasks, takes in new ones, and leaves the placements that change in s.moves.
func (s *scheduler) round(ctx context.Context, ending, arriving int) (result solvers.Result, err error) {
	for _, task := range s.tasks[:ending] {
		err = errors.Join(err, s.solver.Apply(solvers.RemoveNode(task)))
	}
	s.tasks = s.tasks[ending:]
	for range arriving {
		err = errors.Join(err, s.arrive())
	}
	if err := errors.Join(err, s.solver.Apply(solvers.SetSupply(0, -int64(len(s.tasks))))); err != nil {
		return result, err
	}
	if result, err = s.solver.Solve(ctx); err == nil {
		s.moves, err = s.solver.AppendChanged(s.moves[:0])
	}
	return result, err
}

// Tasks come and go as nodes and arcs, and each round starts from the last.
func Example_scheduler() {
	s, err := newScheduler(auto.New, 10, 2)
	if err != nil {
		log.Fatal(err)
	}
	for _, turnover := range [][2]int{{0, 18}, {3, 3}, {1, 6}} {
		result, err := s.round(context.Background(), turnover[0], turnover[1])
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(len(s.tasks), "tasks cost", result.Objective)
	}
	// Output:
	// 18 tasks cost 508
	// 18 tasks cost 476
	// 23 tasks cost 1885
}

// Scenarios run on all cores, each from a clone of the solved base.
func Example_scenarios() {
	base, err := solvers.Extend(auto.New(&solvers.Network{
		Supply: []int64{10, -10},
		Arcs:   []solvers.Arc{{From: 0, To: 1, Upper: 6, Cost: 2}, {From: 0, To: 1, Upper: 20, Cost: 5}},
	}))
	if err == nil {
		_, err = base.Solve(context.Background())
	}
	if err != nil {
		log.Fatal(err)
	}
	var group sync.WaitGroup
	costs := make([]int64, 3)
	for i, demand := range []int64{4, 12, 20} {
		group.Go(func() {
			solver := base.Clone()
			if solver.Apply(solvers.SetSupply(0, demand), solvers.SetSupply(1, -demand)) == nil {
				result, _ := solver.Solve(context.Background())
				costs[i] = result.Objective
			}
		})
	}
	group.Wait()
	fmt.Println(costs)
	// Output: [8 42 82]
}
