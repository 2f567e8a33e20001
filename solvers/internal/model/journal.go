package model

import "slices"

// A Journal hears of each write to the data and to a method's state. It logs
// the old values while a checkpoint needs them, and lists the arcs whose flow
// may have moved once someone has asked for those.
type Journal struct {
	Logging, Watching bool

	entries []Entry
	limit   int    // at which a copy of everything is smaller than the log
	saveAll func() // makes that copy, which ends the logging until the next checkpoint
	open    bool   // there is a checkpoint

	moved    Worklist
	allMoved bool
}

// An Entry is the old value of something at an index.
type Entry struct {
	Kind EntryKind
	At   int32
	A, B int64
}

type EntryKind uint8

const (
	// The model undoes these, and then tells the method.
	OldCost   EntryKind = iota // of an arc
	OldBounds                  // lower and upper
	OldEnds                    // tail and head
	OldSupply
	NodeAdded
	oldWideBound
	oldArcIndex // of an arc's number
	oldNodeIndex

	// MethodEntry is the first kind that a method may define.
	MethodEntry
)

// Log records a value that is about to be overwritten.
func (j *Journal) Log(kind EntryKind, at int32, a, b int64) {
	if j.Logging {
		j.log(Entry{kind, at, a, b})
	}
}

func (j *Journal) log(e Entry) {
	if len(j.entries) == cap(j.entries) {
		// Left to append, a long log would grow by quarters, and go through five times its size in new pages.
		j.entries = slices.Grow(j.entries, len(j.entries)+1)
	}
	j.entries = append(j.entries, e)
	if len(j.entries) > j.limit {
		j.saveAll()
	}
}

// Touch records that an arc's flow may have moved.
func (j *Journal) Touch(arc int32) {
	if j.Watching {
		j.moved.Add(arc)
	}
}

// Overhaul comes before a pass that may write anywhere, and logs nothing.
func (j *Journal) Overhaul() {
	if j.allMoved = true; j.Logging {
		j.saveAll()
	}
}

// Checkpointed reports whether a rollback may come, which would undo any tidying.
func (j *Journal) Checkpointed() bool { return j.open }

// LogList records a list's members, for a Mark.
func (j *Journal) LogList(kind EntryKind, list *Worklist) {
	for _, item := range list.Items {
		j.Log(kind, item, 0, 0)
	}
}

// Pack joins two indexes for an Entry.
func Pack(high, low int32) int64 { return int64(high)<<32 | int64(uint32(low)) }

// Unpack undoes Pack.
func Unpack(x int64) (high, low int32) { return int32(x >> 32), int32(x) }

// Flag is a bool for an Entry.
func Flag(set bool) int32 {
	if set {
		return 1
	}
	return 0
}
