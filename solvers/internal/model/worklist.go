package model

// firstRoom is enough members that a small change allocates nothing.
const firstRoom = 1024

// A Worklist is a set of small integers. Readers drop the members that no
// longer need work.
type Worklist struct {
	Items  []int32
	listed []bool
}

// Init empties the list, and fits it to a size.
func (w *Worklist) Init(size int) {
	w.Clear()
	w.Fit(size)
}

// Fit lets the list take any integer below size.
func (w *Worklist) Fit(size int) {
	if cap(w.Items) == 0 {
		w.Items = make([]int32, 0, min(size, firstRoom))
	}
	if size > len(w.listed) {
		w.listed = Extend(w.listed, size)
	}
}

func (w *Worklist) Add(item int32) {
	if !w.listed[item] {
		w.listed[item] = true
		w.Items = append(w.Items, item)
	}
}

// Drop removes the i-th member and puts the last in its place.
func (w *Worklist) Drop(i int) {
	end := len(w.Items) - 1
	w.listed[w.Items[i]] = false
	w.Items[i] = w.Items[end]
	w.Items = w.Items[:end]
}

// Swap exchanges the places of two members.
func (w *Worklist) Swap(i, j int) { w.Items[i], w.Items[j] = w.Items[j], w.Items[i] }

func (w *Worklist) Clear() {
	for _, item := range w.Items {
		w.listed[item] = false
	}
	w.Items = w.Items[:0]
}

func (w *Worklist) CopyFrom(src *Worklist) {
	w.Init(len(src.listed))
	Copy(&w.Items, src.Items)
	for _, item := range w.Items {
		w.listed[item] = true
	}
}

// Renumber replaces each member by its rank.
func (w *Worklist) Renumber(rank []int32) {
	items := w.Items
	w.Clear()
	for _, item := range items {
		w.Add(rank[item])
	}
}
