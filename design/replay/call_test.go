package replay

import (
	"strings"
	"testing"
)

func TestReplies(t *testing.T) {
	right := []string{"1.5", "infeasible"}
	for output, want := range map[string]string{
		"c hello\r\ns 1.50\r\ns INFEASIBLE\r\nc base-ns 5\r\nc reopt-ns 7\r\n": "",
		"s 1.5\ns 3\nc reopt-ns 7\n":            "subproblem 1: wrong answer",
		"s 1.5\nc reopt-ns 7\n":                 "1 s lines, not 2",
		"s 1.5\ns infeasible\n":                 "reopt-ns",
		"s 1.5\ns infeasible\nc reopt-ns NaN\n": "not a time",
	} {
		reply, err := parse(output, 1)
		if err == nil {
			err = reply.Check(right)
		}
		if (err == nil) != (want == "") || err != nil && !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", output, err, want)
		}
	}
}

func FuzzReply(f *testing.F) {
	f.Add("s 12\ns 1e1\nc base-ns 5\nc reopt-ns 7\n")
	f.Fuzz(func(t *testing.T, output string) {
		reply, err := parse(output, 1)
		if err != nil {
			return
		}
		if reply.Reopt <= 0 || reply.Check([]string{"12", "10"}) == nil && reply.Check([]string{"12", "11"}) == nil {
			t.Fatalf("%+v has no time, or matches two answers", reply)
		}
	})
}

func TestFloatNoiseIsNoWrongAnswer(t *testing.T) {
	for pair, same := range map[[2]string]bool{
		{"1234.9999999999", "1235"}: true, {"-1e-12", "0"}: true, {"9007199254740992", "9007199254740993"}: true,
		{"1000000000001", "1000000000000"}: false, {"1000000000001.0", "1000000000000"}: false, {"1235.01", "1235"}: false, {"nan", "0"}: false,
	} {
		if err := (Reply{Answers: pair[:1]}).Check(pair[1:]); (err == nil) != same {
			t.Errorf("%q: %v", pair, err)
		}
	}
}
