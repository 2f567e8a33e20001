package gate

import "time"

// A function with sub-benchmarks does its own work whichever of them is asked for, such as
// filling the inputs of all. Its entry is the time of that, if it is long enough to plan for.
type entry struct {
	function string
	took     time.Duration
}

const (
	leastEntry = 10 * time.Millisecond

	// entrySharers is about how many of a function's benchmarks want alike counts of iterations, and so come in one batch.
	entrySharers = 4
)

// findEntries runs each function that has several cells with none of its sub-benchmarks.
func (r *runner) findEntries(v *survey, cells []*cell) {
	const entryShare = 10 // of the time that is left
	end := time.Now().Add(r.left() / entryShare)
	var functions []string
	members := map[string][]*cell{}
	for _, c := range cells {
		name := function(c.target.name)
		if members[name] == nil {
			functions = append(functions, name)
		}
		members[name] = append(members[name], c)
	}
	for _, name := range functions {
		if len(members[name]) < 2 || !time.Now().Before(end) {
			continue
		}
		began := time.Now()
		// Only its time matters. The survey has shown that it ends well.
		_, _ = v.launcher.run(r.ctx, launch{
			side: head, flags: []string{"-test.bench=" + exactly(name) + "/^$", "-test.benchtime=1x"}, onlyListed: true,
			maxProcs: 1, patience: r.patience(), notPast: end,
		})
		took := time.Since(began) - v.launcher.startUp
		for _, c := range members[name] {
			if took > max(leastEntry, v.launcher.startUp) {
				c.entry = entry{name, took}
			}
		}
	}
}
