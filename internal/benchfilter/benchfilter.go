// Package benchfilter tells in advance which benchmarks go test will run, as
// package testing has no way to ask.
package benchfilter

import (
	"flag"
	"regexp"
	"slices"
	"strings"
)

// FromFlags returns the test that -bench and -skip put to a benchmark's full name.
func FromFlags() func(name string) bool {
	value := func(name string) string {
		if f := flag.Lookup(name); f != nil {
			return f.Value.String()
		}
		return ""
	}
	return New(value("test.bench"), value("test.skip"))
}

// New is FromFlags for given patterns.
func New(bench, skip string) func(name string) bool {
	wanted, skipped := parse(bench), parse(skip)
	return func(name string) bool {
		parts := strings.Split(name, "/")
		matches := func(path []*regexp.Regexp) bool {
			for i, pattern := range path {
				if i >= len(parts) || pattern == nil || !pattern.MatchString(parts[i]) {
					return false
				}
			}
			return true
		}
		return slices.ContainsFunc(wanted, matches) && (skip == "" || !slices.ContainsFunc(skipped, matches))
	}
}

// Functions returns the test that a -bench pattern puts to the name of a top-level benchmark.
func Functions(bench string) func(name string) bool {
	wanted := parse(bench)
	return func(name string) bool {
		return slices.ContainsFunc(wanted, func(path []*regexp.Regexp) bool { return path[0] != nil && path[0].MatchString(name) })
	}
}

// parse splits a pattern into alternatives, and each into one expression for
// each part of a name. A separator inside brackets or parentheses is not one.
func parse(pattern string) [][]*regexp.Regexp {
	var alternatives [][]*regexp.Regexp
	var path []*regexp.Regexp
	start, depth, inClass := 0, 0, false
	pattern += "|"
	for i := 0; i < len(pattern); i++ {
		switch c := pattern[i]; {
		case c == '\\':
			i++
		case inClass || c == '[':
			inClass = c != ']'
		case c == '(':
			depth++
		case c == ')':
			depth--
		case depth == 0 && (c == '/' || c == '|'):
			compiled, _ := regexp.Compile(pattern[start:i]) // go test has refused a bad one
			path, start = append(path, compiled), i+1
			if c == '|' {
				alternatives, path = append(alternatives, path), nil
			}
		}
	}
	return alternatives
}
