package given

// A Goal relaxes the demand that every supply be met exactly.
type Goal struct {
	Surplus  bool // supply beyond the total demand may stay unused
	Shortage bool // demand beyond the total supply may go unmet
	MostFlow bool // as much as possible is shipped, at least cost
}

// A Leeway says which nodes may send or take less than their supply or demand.
type Leeway struct{ Sources, Sinks bool }

// Leeway returns what a goal allows of a network with these totals.
func (g Goal) Leeway(t Totals) Leeway {
	net := t.Net().Sign()
	switch {
	case g.MostFlow:
		return Leeway{Sources: true, Sinks: true}
	case g.Surplus && net >= 0:
		return Leeway{Sources: true}
	}
	return Leeway{Sinks: g.Shortage && net <= 0}
}

// Range returns the least and the most net outflow of a node.
func (l Leeway) Range(supply Value) (least, most Value) {
	switch {
	case l.Sources && supply.float > 0:
		return Value{}, supply
	case l.Sinks && supply.float < 0:
		return supply, Value{}
	}
	return supply, supply
}
