package difftest

import (
	"cmp"
	"regexp"
	"strings"

	"github.com/netreopt/netreopt/solvers"
)

// Patterns find the verdict in the output of a program that solves one file.
// Objective's last group is the number.
type Patterns struct{ Objective, Infeasible, Unbounded *regexp.Regexp }

// Usual are the patterns that stand for those which the user does not give.
var Usual = Patterns{
	Objective:  regexp.MustCompile(`(?im)^\s*(?:s|.*(?:cost|objective) *[:=])\s+(-?\d\S*)\s*$`),
	Infeasible: regexp.MustCompile(`(?i)\b[iu]nfeasible|not found`),
	Unbounded:  regexp.MustCompile(`(?i)\bunbounded`),
}

var (
	answerLines   = regexp.MustCompile(`(?m)^\x{feff}?[ \t]*s[ \t]+(\S+)\s*$`)
	explicitLines = regexp.MustCompile(`(?im)^\x{feff}?[ \t]*s[ \t]+([-+]?\.?\d\S*|infeasible|unbounded)\s*$`)
	digits        = regexp.MustCompile(`\d+`)
)

// A claim is an answer, and with a single file the line that it was read from.
type claim struct{ answer, line string }

func (p *Program) claims(output string) (claims []claim) {
	if !p.Single {
		for _, match := range answerLines.FindAllStringSubmatch(output, -1) {
			claims = append(claims, claim{answer: match[1]})
		}
		return claims
	}
	// The user's own patterns outrank an s line, and that outranks the usual ones, which are loose.
	output = withoutFlows(output)
	spoken := p.withoutChatter(output)
	explicit := explicitLines
	if p.Objective != nil {
		explicit = nil
	}
	best := cmp.Or(
		findVerdict(spoken, p.Infeasible, solvers.Infeasible),
		findVerdict(spoken, p.Unbounded, solvers.Unbounded),
		findLast(output, explicit),
		findVerdict(spoken, cmp.Or(p.Infeasible, Usual.Infeasible), solvers.Infeasible),
		findVerdict(spoken, cmp.Or(p.Unbounded, Usual.Unbounded), solvers.Unbounded),
		findLast(output, cmp.Or(p.Objective, Usual.Objective)),
	)
	if best == (claim{}) {
		return nil
	}
	return []claim{best}
}

func findVerdict(output string, pattern *regexp.Regexp, status solvers.Status) claim {
	if pattern == nil {
		return claim{}
	}
	at := pattern.FindStringIndex(output)
	if at == nil {
		return claim{}
	}
	return claim{status.String(), linesAround(output, at[0], at[1])}
}

// findLast takes the answer from the last group of the last match.
func findLast(output string, pattern *regexp.Regexp) claim {
	if pattern == nil {
		return claim{}
	}
	matches := pattern.FindAllStringSubmatchIndex(output, -1)
	if len(matches) == 0 {
		return claim{}
	}
	last := matches[len(matches)-1]
	from, to := last[len(last)-2], last[len(last)-1]
	if from < 0 {
		return claim{line: linesAround(output, last[0], last[1])}
	}
	return claim{output[from:to], linesAround(output, from, to)}
}

// linesAround returns the whole lines that hold a part of a text.
func linesAround(text string, from, to int) string {
	start := strings.LastIndexByte(text[:from], '\n') + 1
	rest, _, _ := strings.Cut(text[max(to-1, from):], "\n")
	return strings.TrimSpace(text[start:max(to-1, from)] + rest)
}

// learnChatter takes the output for a network that has an optimum. What looks
// like another verdict there, such as "config.ini not found", is not one.
func (p *Program) learnChatter(output string) {
	p.chatter = map[string]bool{}
	infeasible, unbounded := cmp.Or(p.Infeasible, Usual.Infeasible), cmp.Or(p.Unbounded, Usual.Unbounded)
	if findLast(output, cmp.Or(p.Objective, Usual.Objective)) == (claim{}) {
		return // it may well have meant them
	}
	for line := range strings.Lines(output) {
		if infeasible.MatchString(line) || unbounded.MatchString(line) {
			p.chatter[digits.ReplaceAllString(line, "0")] = true
		}
	}
}

func (p *Program) withoutChatter(output string) string {
	if len(p.chatter) == 0 {
		return output
	}
	return keepLines(output, func(line string) bool { return !p.chatter[digits.ReplaceAllString(line, "0")] })
}

// isFlow reports whether a line is an f and then a number.
func isFlow(line string) bool {
	rest, hasTag := strings.CutPrefix(line, "f")
	numbers := strings.TrimLeft(rest, " \t")
	return hasTag && numbers != rest && numbers != "" && '0' <= numbers[0] && numbers[0] <= '9'
}

// withoutFlows spares the patterns nearly all of a large output.
func withoutFlows(output string) string {
	return keepLines(output, func(line string) bool { return !isFlow(line) })
}

func keepLines(text string, keep func(line string) bool) string {
	var kept strings.Builder
	for line := range strings.Lines(text) {
		if keep(line) {
			kept.WriteString(line)
		}
	}
	return kept.String()
}
