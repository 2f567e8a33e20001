package netfile

import (
	"fmt"
	"maps"
	"slices"
	"strings"
)

// A role is a column's meaning.
type role uint8

const (
	fromRole role = iota
	toRole
	costRole
	lowerRole
	upperRole
	nodeRole
	supplyRole
	demandRole
	roleCount
)

var (
	arcRoles  = []role{fromRole, toRole, costRole, lowerRole, upperRole}
	nodeRoles = []role{nodeRole, supplyRole, demandRole}
)

// titles are the names that each role goes by, as fold writes them. The first is the role's
// own. The rarer ones count only in a table that has none of the usual.
var titles = [roleCount]struct{ usual, rarer string }{
	fromRole:   {"from source tail origin", "fromnode fromid src sourcenode startnode initnode"},
	toRole:     {"to target head destination", "tonode toid dst dest sink targetnode endnode termnode"},
	costRole:   {"cost weight unitcost", "costs costperunit"},
	lowerRole:  {"lower lowerbound min", "lb low lowerlimit minimum minflow mincap mincapacity"},
	upperRole:  {"upper upperbound capacity cap max", "ub upperlimit maximum maxflow maxcap maxcapacity capacities"},
	nodeRole:   {"node name id", "nodeid nodename vertex unnamed:0"},
	supplyRole: {"supply balance", "supplies netsupply"},
	demandRole: {"demand", "demands"},
}

func (r role) String() string { return strings.Fields(titles[r].usual)[0] }

var withoutGaps = strings.NewReplacer(" ", "", "_", "", "-", "", "\u00a0", "", `"`, "")

func fold(title string) string { return strings.ToLower(withoutGaps.Replace(title)) }

// Columns has the titles that the user gives to some roles, such as "cost". An empty title means that no column has the role.
type Columns map[string]string

func (c Columns) check() error {
	var known []string
	for r := range roleCount {
		known = append(known, r.String())
	}
	for _, name := range slices.Sorted(maps.Keys(c)) {
		if !slices.Contains(known, name) {
			return fmt.Errorf("no column can be %q; the roles are %s", name, strings.Join(known, ", "))
		}
	}
	return nil
}

const absent = -1

// A layout says where a table has the column of each role.
type layout struct {
	places [roleCount]int
	doubt  string // two columns could have one role
}

func (l *layout) has(r role) bool { return l.places[r] != absent }

// place finds the columns of some roles in a header. It fails if one that the user named is not there.
func (c Columns) place(header []string, roles []role) (l layout, found bool) {
	for r := range l.places {
		l.places[r] = absent
	}
	var open []role
	for _, r := range roles {
		title, named := c[r.String()]
		if !named {
			open = append(open, r)
		} else if title != "" {
			l.places[r] = indexOf(header, title)
			if !l.has(r) {
				return l, false
			}
		}
	}
	for _, r := range open {
		l.claim(r, header, titles[r].usual)
		if !l.has(r) {
			l.claim(r, header, titles[r].rarer)
		}
	}
	l.claimIndex(header, open)
	return l, true
}

func indexOf(header []string, title string) int {
	if at := slices.Index(header, title); at >= 0 {
		return at
	}
	return slices.IndexFunc(header, func(own string) bool { return fold(own) == fold(title) })
}

// claim gives a role the free column that has one of some names.
func (l *layout) claim(r role, header []string, names string) {
	for at, title := range header {
		switch {
		case slices.Contains(l.places[:], at) || !slices.Contains(strings.Fields(names), fold(title)):
		case l.has(r):
			l.doubt = fmt.Sprintf("columns %d and %d could both be %v; name one with --column %[3]v=TITLE", l.places[r]+1, at+1, r)
		default:
			l.places[r] = at
		}
	}
}

// claimIndex takes untitled first columns for the nodes, since pandas writes its index so.
func (l *layout) claimIndex(header []string, open []role) {
	lacks := func(r role) bool { return slices.Contains(open, r) && !l.has(r) }
	switch {
	case header[0] != "":
	case lacks(nodeRole):
		l.places[nodeRole] = 0
	case lacks(fromRole) && lacks(toRole) && len(header) > 1 && header[1] == "":
		l.places[fromRole], l.places[toRole] = 0, 1
	}
}

// unused returns the titles of the columns that have no role.
func (l *layout) unused(header []string) (quoted []string) {
	for at, title := range header {
		if title != "" && !slices.Contains(l.places[:], at) {
			quoted = append(quoted, quote([]byte(title)))
		}
	}
	return quoted
}
