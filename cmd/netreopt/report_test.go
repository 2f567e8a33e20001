package main

import (
	"fmt"
	"os"
	"regexp"
	"strings"
	"testing"
)

func TestEachCommandOfAMessageGivesItsWinner(t *testing.T) {
	table := func(header, row string) string {
		for i := range 9 {
			header += "\n" + strings.NewReplacer("#", fmt.Sprint(i+1), "@", fmt.Sprint(i%3/2)).Replace(row)
		}
		return header + "\n"
	}
	codes, err := os.ReadFile("../../reports/testdata/cases/exit-code-10.csv")
	if err != nil {
		t.Fatal(err)
	}
	for name, text := range map[string]string{
		"codes":     string(codes),
		"responses": table("instance,solver,cpu_time,wall_time", "p#,a,#.1,#0.2\np#,b,#0.3,#.4"),
		"words":     table("instance,solver,time,status", "p#,a,#.1,fine\np#,b,#.2,early\nq#,a,#.5,early\nq#,b,#.6,fine\nr#,a,#.5,fine\nr#,b,#.6,early"),
		"quitting":  table("instance,solver,time,zq", "p#,a,#0.1,0\np#,b,0.0#,1\nq#,a,#0.1,0\nq#,b,#5.2,0"),
		"gaps":      table("instance,solver,time,zq", "p#,a,#0.1,7.#\np#,b,0.0#,\nq#,a,#0.1,8.#\nq#,b,#5.2,8.#"),
		"unknown":   table("instance,solver,time,zq", "p#,a,#0.1,yes\np#,b,#.1,no\nq#,a,#0.1,yes\nq#,b,#.2,no\nr#,a,#0.1,yes\nr#,b,#.2,yes"),
		"sense":     table("instance,solver,time,before_timeout", "p#,a,#.1,True\np#,b,#.3,False\nq#,a,#.1,True\nq#,b,#.2,True"),
		"unitless":  table("instance,a_s,b_s,zq", "p#,#0.1,#5.2,#.5"),
		"wide":      table("instance,a,b,zq", "p#,#0.1,#5.2,#"),
		"compared":  table("host,kind,time", "ant,x,#.1\nant,y,#.3\nbee,x,#0.1\nbee,y,#0.2\ncat,x,#5.1\ncat,y,#5.3"),
	} {
		t.Run(name, func(t *testing.T) {
			inScratch(t, map[string]string{"runs.csv": text})
			message := netreopt(t, "", "report runs.csv").want(t, 2, "which name different winners").stderr
			choices := regexp.MustCompile(`# (\S+) is first\n +netreopt (report .*)`).FindAllStringSubmatch(message, -1)
			if len(choices) < 2 {
				t.Fatal(message)
			}
			for _, choice := range choices {
				flags := strings.TrimSuffix(strings.TrimPrefix(choice[2], "report "), " runs.csv")
				report := netreopt(t, "", choice[2]).want(t, 0, "Read as: "+flags).stdout
				if !regexp.MustCompile(`\A[^*]*\* (Overall, |For \S+ )?` + choice[1] + " ").MatchString(report) {
					t.Errorf("%s is not first in: %s", choice[1], report)
				}
			}
		})
	}
}
