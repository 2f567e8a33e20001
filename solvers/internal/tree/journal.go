package tree

import "github.com/netreopt/netreopt/solvers/internal/model"

// The kinds of the tree's entries in the journal.
const (
	oldRoom = model.MethodEntry + iota
	oldPotential
	oldBranch // parent and size; dart and last
	oldLink   // a node's next, and the previous node of the one that takes its place
	oldLoose  // also empties Violated
	wasViolated

	// OwnerEntry is the first kind that the tree's owner may define.
	OwnerEntry
)

// observed reports whether the journal wants to hear of a push.
func (t *Tree) observed() bool { return t.Logging || t.Watching }

func (t *Tree) logRooms(nodes []int32) {
	for _, v := range nodes {
		t.logRoom(v)
	}
}

func (t *Tree) logRoom(v int32) {
	if t.Log(oldRoom, v, t.Room[v].Up, t.Room[v].Down); t.Dart[v] != model.NoDart {
		t.Touch(t.Dart[v].Arc())
	}
}

func (t *Tree) logBranch(v int32) {
	t.Log(oldBranch, v, model.Pack(t.branch[v].parent, t.branch[v].size), model.Pack(int32(t.Dart[v]), t.last[v]))
}

// Mark logs what has no entries of its own.
func (t *Tree) Mark() {
	t.LogList(wasViolated, &t.Violated)
	t.Log(oldLoose, t.looseNode, t.looseSupply, 0)
}

// Undo implements model.Method.
func (t *Tree) Undo(e model.Entry) {
	switch v := e.At; e.Kind {
	case oldRoom:
		t.logRoom(v)
		t.Room[v] = Room{e.A, e.B}
	case oldPotential:
		t.Potential[v] = e.A
	case oldBranch:
		dart, last := model.Unpack(e.B)
		t.branch[v].parent, t.branch[v].size = model.Unpack(e.A)
		t.Dart[v], t.last[v] = model.Dart(dart), last
	case oldLink:
		w, prev := model.Unpack(e.B)
		t.next[v], t.prev[w] = int32(e.A), prev
	case oldLoose:
		t.looseNode, t.looseSupply = v, e.A
		t.Violated.Clear()
	case wasViolated:
		t.Violated.Add(v)
	case model.NodeAdded:
		t.fit()
	}
}

func (t *Tree) logLink(v, w int32) { t.Log(oldLink, v, int64(t.next[v]), model.Pack(w, t.prev[w])) }
