package netfile_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/netreopt/netreopt/internal/netfile"
)

func readTables(t *testing.T, arcs, nodes string, columns netfile.Columns) (*netfile.File, error) {
	options := netfile.Options{Columns: columns}
	if nodes != "" {
		options.Nodes = filepath.Join(t.TempDir(), "nodes")
		if err := os.WriteFile(options.Nodes, []byte(nodes), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	return netfile.Read(strings.NewReader(arcs), "arcs", options)
}

// describe writes the first arc, the first supply and the warnings; or the fault.
func describe(f *netfile.File, err error) string {
	if err != nil {
		return err.Error()
	}
	a := f.Given(0)
	const form = "%s to %s at %v in [%v, %v], supply %v; %s"
	return fmt.Sprintf(form, f.Name(int(a.From)), f.Name(int(a.To)), a.Cost.Float(), a.Lower.Float(), a.Upper.Float(), f.Supply(0).Float(), f.Warnings)
}

func TestArcLists(t *testing.T) {
	const plain, supplies = "from,to,cost\nA,B,3\n", "node,supply\nA,5\nB,-5\n"
	for _, c := range []struct {
		arcs, nodes string
		columns     netfile.Columns
		want        string
	}{
		{"from;to;cost;capacity\nA;B;3,5;1.200\n", "node;supply\nA;1.500\nB;-1.500\n", nil, "at 3.5 in [0, 1200], supply 1500; []"},
		{"from;to;cost;capacity\nA;B;3;1.200\n", "node;supply\nA;0,5\nB;-0,5\n", nil, "in [0, 1200], supply 0.5; []"},
		{"from;to;cost\nA;B;1.200\nA;B;0,5\n", supplies, nil, "at 1200 in"},
		{"from;to;cost\nA;B;1.200\n", supplies, nil, "arcs:2: 1.200 could have a decimal mark or a thousands separator"},
		{"from,to,cost\nA,B,\"1,250\"\n", supplies, nil, "arcs:2: 1,250 is read as 1250"},
		{"from;to;cost\nA;B;3,5\n", "node,supply\nA,1.500\nB,-1.500\n", nil, "nodes:2: 1.500 is read as 1.500"},
		{"from;to;cost\nA;B;3,5\nA;B;2.5\n", supplies, nil, "arcs:3: 2.5 on line 3 has a decimal point, but 3,5 on line 2"},
		{"source,target,cost\n0,1,2\n", ",demand\n0,-3\n1,3\n", nil, "0 to 1 at 2 in [0, +Inf], supply 3; []"},
		{"from,to,cost\n0,1,2\n", ",city,supply\n0,1,5\n1,0,-5\n", nil, `nodes:1: the nodes could be the untitled first column or "city"`},
		{",,cost\nA,B,2\n", supplies, nil, "A to B at 2"},
		{"from,to,cost,lb,UB\nA,B,3,1,7\n", supplies, nil, "in [1, 7], supply 5; []"},
		{"from,to,cost,upper,max_flow\nA,B,3,7,9\n", supplies, nil, `in [0, 7], supply 5; [arcs:1: these columns are not used: "max_flow"`},
		{"from,to,cost\nA,B,3\nａ.,B,3\n", supplies, nil, "arcs:3: A and ａ. are taken as different nodes"},
		{"cost from to\n3 A B\n", supplies, nil, "A to B at 3"},
		{"u,v,km,cost,max\nA,B,8,3,1\n", "site,b\nA,5\nB,-5\n", netfile.Columns{"from": "u", "to": "v", "cost": "km", "upper": "", "node": "site", "supply": "b"}, "A to B at 8 in [0, +Inf], supply 5"},
		{plain, supplies, netfile.Columns{"from": "to", "to": "from"}, "B to A"},
		{plain, supplies, netfile.Columns{"upper": "room"}, `arcs:1: expected a header that names the columns from, to and cost, with upper=room, but it has ["from" "to" "cost"]`},
		{plain, supplies, netfile.Columns{"price": "cost"}, `no column can be "price"`},
		{"from,to,cost,weight\nA,B,3,4\n", supplies, nil, "arcs:1: columns 3 and 4 could both be cost"},
		{"from,to,cost\nA,\"B,3\nA,B,1\n", supplies, nil, "arcs:2: a quote is out of place"},
		{plain, "node,supply,demand\nA,1,1\nB,1,1\n", nil, "nothing has to move, since each node's supply equals its own demand"},
		{plain, "node,supply,demand\nA,5,\nB,,-5\n", nil, "nothing has to move, since no node has a demand: a negative one"},
		{"from,to,cost,lower\nA,B,3,1\nB,A,1,0\n", "node,supply\nA,0\n", nil, "supply 0; []"},
	} {
		if got := describe(readTables(t, c.arcs, c.nodes, c.columns)); !strings.Contains(got, c.want) {
			t.Errorf("%q: got %s, want %s", c.arcs, got, c.want)
		}
	}
}

func TestTheFormatIsToldFromTheContent(t *testing.T) {
	comments := strings.Repeat("c node 1 is the source, and from, to, cost follow\n", 5000)
	for content, want := range map[string]string{
		comments + "p min 2 1\na 1 2 0 4 7\n":          "1 to 2 at 7",
		comments + "a 1 2 0 4 7\n":                     `arcs:5001: expected "p min NODES ARCS"`,
		"cost,from,to\n3,a,b\n":                        "a to b at 3",
		"* a note\nNAME  net\nROWS\n N obj\n":          "in MPS format",
		"\\ a note\nMinimize\n obj: x\nSubject To\n":   "in LP format",
		"@nodes\nlabel\n1\n":                           "LGF format",
		"<NUMBER OF ZONES> 24\n<NUMBER OF NODES> 24\n": "in TNTP format",
		"{\n \"nodes\": [], \"links\": []\n}":          "in JSON format",
		"u,v,w\n1,2,3\n":                               `but it has ["u" "v" "w"]`,
	} {
		if got := describe(readTables(t, content, "", nil)); !strings.Contains(got, want) {
			t.Errorf("%.40q: got %s, want %s", content, got, want)
		}
	}
}
