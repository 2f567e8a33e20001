package auto

// A costPolicy chooses the pivots that answer cost changes. A primal pivot is
// the cheaper, but in large networks one change can set off dozens, where the
// dual method needs a few. The choice rests on counts, so it is reproducible.
type costPolicy struct {
	changes int64 // of cost, since the last solve
	debt    int64 // primal pivots beyond their allowance
	credit  int64 // cost changes that dual pivots will answer
	large   bool  // primal pivots are not worth a trial
}

const (
	largeNodes = 10_000
	allowance  = 2   // primal pivots for each change
	maxDebt    = 400 // above which the dual method takes over
	interest   = 8   // changes answered dually for each pivot of debt
)

func (p *costPolicy) dually() bool { return p.large || p.credit > 0 }

// settle accounts for a solve that took a number of primal pivots.
func (p *costPolicy) settle(pivots int64) {
	switch {
	case p.dually():
		p.credit = max(p.credit-p.changes, 0)
	case p.changes > 0:
		if p.debt = max(p.debt+pivots-allowance*p.changes, 0); p.debt > maxDebt {
			p.debt, p.credit = 0, interest*p.debt
		}
	}
	p.changes = 0
}
