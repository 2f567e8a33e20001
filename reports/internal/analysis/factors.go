package analysis

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/netreopt/netreopt/reports/internal/results"
)

// emptyLevel stands for a level with no text.
const emptyLevel = "(empty)"

// withContext makes a label of each part of the context that varies, and gives
// empty levels a name. It returns the keys that it has added.
func withContext(records []results.Record) (labelled []results.Record, added []string) {
	values, order := map[string]map[string]bool{}, numbering{}
	for _, r := range records {
		for _, l := range r.Context {
			if order.of(l.Key); values[l.Key] == nil {
				values[l.Key] = map[string]bool{}
			}
			values[l.Key][l.Value] = true
		}
	}
	for _, key := range order.keys() {
		if _, own := records[0].Level(key); !own && len(values[key]) > 1 {
			added = append(added, key)
		}
	}
	labelled = slices.Clone(records)
	for i := range labelled {
		r := &labelled[i]
		r.Labels = slices.Clone(r.Labels)
		for _, key := range added {
			value, _ := results.Run{Labels: r.Context}.Level(key)
			r.Labels = append(r.Labels, results.Label{Key: key, Value: value})
		}
		for j := range r.Labels {
			r.Labels[j].Value = cmp.Or(r.Labels[j].Value, emptyLevel)
		}
	}
	return labelled, added
}

// follows reports whether each level of one key goes with only one level of another.
func follows(records []results.Record, key, leader string) bool {
	partner := map[string]string{}
	for _, r := range records {
		level, _ := r.Level(key)
		lead, _ := r.Level(leader)
		if first, seen := partner[lead]; seen && first != level {
			return false
		}
		partner[lead] = level
	}
	return true
}

// findUnit takes a key such as "instance" only if it has the levels to give an
// error, or there are no repeats to give one.
func findUnit(records []results.Record, keys []string) string {
	runs := map[string]bool{}
	for _, r := range records {
		runs[fmt.Sprint(r.Labels)] = true
	}
	for _, key := range keys {
		levels := len(findFactor(key, records, nil).Levels)
		if results.InstanceWords.Names(key) && (levels >= 5 || levels > 1 && len(runs) == len(records)) {
			return cmp.Or(guessUnit(keys), key)
		}
	}
	return guessUnit(keys)
}

func (d *Data) findFactors(records []results.Record, context []string, planned []results.Run, o Options) error {
	keys := slices.DeleteFunc(keysOf(records[0].Run), func(key string) bool { return slices.Contains(o.Ignore, key) })
	var unknown []string
	for _, named := range [][2]string{{"--compare", o.Compare}, {"--unit", o.Unit}} {
		if flag, key := named[0], named[1]; key != "" && !slices.Contains(keys, key) && !(flag == "--unit" && key == NoUnit) {
			unknown = append(unknown, flag+" "+key)
		}
	}
	if len(unknown) > 0 {
		return unfit{fmt.Errorf("%s is none of its keys, %q", strings.Join(unknown, " and "), keys)}
	} else if o.Unit != "" && o.Unit == o.Compare {
		return errors.New("--unit and --compare name the same key")
	}
	varied := slices.DeleteFunc(slices.Clone(keys), func(key string) bool { return len(findFactor(key, records, nil).Levels) == 1 })
	unit := o.Unit
	if candidates := slices.DeleteFunc(slices.Clone(keys), func(key string) bool { return key == o.Compare }); unit == "" && len(varied) > 1 {
		unit = findUnit(records, candidates)
	} else if unit == "" {
		unit = guessUnit(candidates)
	}
	for _, key := range keys {
		switch f := findFactor(key, records, planned); {
		case key == unit:
			d.Unit = f
		case len(f.Levels) == 1:
			d.Fixed = append(d.Fixed, results.Label{Key: key, Value: f.Levels[0]})
		case key != guessUnit(keys) || o.Unit != NoUnit || key == o.Compare || records[0].Table:
			d.Factors = append(d.Factors, f)
		}
	}
	if len(d.Factors) == 0 {
		return unfit{errors.New("no key has two levels, so there is nothing to compare; --compare benchmark or --compare file sets whole benchmarks or files side by side")}
	}
	compare := cmp.Or(o.Compare, guessCompare(d.Factors))
	d.Factors = slices.DeleteFunc(d.Factors, func(f Factor) bool {
		isAlias := f.Name != compare && slices.Contains(context, f.Name) && follows(records, compare, f.Name) && follows(records, f.Name, compare)
		if isAlias {
			d.Notes = append(d.Notes, fmt.Sprintf("Each %s has its own %s, so a difference may be due to either.", compare, f.Name))
		}
		return isAlias
	})
	if d.Compare = d.Factor(compare); d.Compare < 0 {
		return unfit{fmt.Errorf("%s has one level, so there is nothing to compare", compare)}
	}
	return nil
}
