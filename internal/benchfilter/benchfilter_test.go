package benchfilter

import "testing"

func TestSelection(t *testing.T) {
	const name = "BenchmarkReopt/size=small/pct=25"
	for _, c := range []struct {
		bench, skip string
		want        bool
	}{
		{".", "", true},
		{"Reopt//pct=2", "", true},
		{"Reopt//pct=2$", "", false},
		{"Reopt/size=(large|small)/25", "", true},
		{"Other|Reopt/[/|s]mall", "", true},
		{"Reopt/large|Other", "", false},
		{"Reopt///deeper", "", false},
		{".", "/small", false},
		{".", "/large", true},
	} {
		if got := New(c.bench, c.skip)(name); got != c.want {
			t.Errorf("-bench %q -skip %q selects %v, want %v", c.bench, c.skip, got, c.want)
		}
	}
}
