package results

import (
	"cmp"
	"encoding/json"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
	"time"

	"golang.org/x/perf/benchfmt"
)

// resultsVersion is the newest format of netreopt study's results files.
const resultsVersion = "1"

// A benchLog gathers one file of benchmark output, plain or as JSON events.
type benchLog struct {
	file      string
	line      int
	err       error
	sawGoTest bool
	progress  func(finished, planned int)

	unfinished map[string]string // by package: output events that have not yet made a line
	pkg        string
	openName   string // a benchmark whose numbers may follow on a later line
	awaited    string // one whose name has been printed for its result
	lastLog    string // what a benchmark last logged
	study      string
	config     []Label // in force; replaced, never altered
	origin     *Origin

	records  []Record
	planned  []Run
	failures []failure
	settings []Label
	shards   []shard
	ended    map[string]bool
	retried  int
	gaps     []string
	damaged  []string
}

type failure struct {
	name, cause, pkg string
	line             int
	config           []Label
}

type shard struct {
	file, study  string
	index, count int
}

func newBenchLog(file string, progress func(int, int)) *benchLog {
	return &benchLog{file: file, progress: progress, unfinished: map[string]string{}, ended: map[string]bool{},
		origin: &Origin{Better: map[string]Direction{}}}
}

func (l *benchLog) isBenchmarkOutput() bool {
	return len(l.records)+len(l.planned)+len(l.failures) > 0
}

func (l *benchLog) rawLine(line string) {
	l.line++
	trimmed := strings.TrimSpace(line)
	// A CI log may put a time before each event.
	start := strings.Index(trimmed, `{"`)
	var event struct{ Action, Package, Output string }
	if start >= 0 && json.Unmarshal([]byte(trimmed[start:]), &event) == nil && event.Action != "" {
		l.sawGoTest = true
		if event.Action == "build-output" && !strings.HasPrefix(event.Output, "#") {
			l.lastLog = cmp.Or(l.lastLog, strings.TrimSpace(event.Output))
		}
		if event.Action != "output" {
			return
		}
		// A result line may come as several events.
		text := l.unfinished[event.Package] + event.Output
		end := strings.LastIndexByte(text, '\n') + 1
		l.unfinished[event.Package] = text[end:]
		for line := range strings.Lines(text[:end]) {
			l.pkg = event.Package
			l.textLine(line)
		}
	} else if start == 0 && l.sawGoTest && (!strings.HasSuffix(line, "\n") || !json.Valid([]byte(trimmed))) {
		l.damaged = append(l.damaged, fmt.Sprintf("%s:%d: skipped a JSON event that is cut off or damaged", l.file, l.line))
	} else {
		l.textLine(line)
	}
}

func (l *benchLog) finish() {
	for _, pkg := range slices.Sorted(maps.Keys(l.unfinished)) {
		l.pkg = pkg
		l.textLine(l.unfinished[pkg])
	}
}

var (
	settingLine = regexp.MustCompile(`^([a-z][^\sA-Z:]*):\s+(\S.*)$`)
	bareNumbers = regexp.MustCompile(`^\s*\d+\s+[-+.\deE]+ \S+/op`)
	loggedLine  = regexp.MustCompile(`^\s+\S+\.go:\d+: (.*)`)
	verdictLine = regexp.MustCompile(`--- (FAIL|SKIP): (Benchmark\S*)`)
)

var (
	// go test pads a name and follows it by a tab, and puts a tab before each value.
	printedName    = regexp.MustCompile(`Benchmark\S* *\t`)
	printedNumbers = regexp.MustCompile(`\d+(\t *[-+.\deE]+ [^\s\d]\S*)+\s*$`)
)

// disentangle takes out of a result line what the benchmark has printed with no newline.
func (l *benchLog) disentangle(text string) string {
	if !strings.Contains(text, "\t") || strings.Contains(text, "--- ") {
		return text
	}
	name, numbers := printedName.FindString(text), printedNumbers.FindString(text)
	switch {
	case name != "" && l.awaited != "" && len(l.failures) == 0:
		l.giveUpWaiting()
		return l.disentangle(text)
	case name != "" && numbers != "":
		l.awaited = ""
		return name + numbers
	case name != "":
		l.awaited = strings.TrimSpace(name)
		return text[strings.Index(text, name):]
	case numbers != "" && cmp.Or(l.awaited, l.openName) != "":
		name, l.awaited = cmp.Or(l.awaited, l.openName), ""
		return name + " " + numbers
	case strings.Contains(numbers, " ns/op"):
		l.gaps = append(l.gaps, fmt.Sprintf("%s:%d: a result has no benchmark's name, and is left out.", l.file, l.line))
	}
	return text
}

func (l *benchLog) giveUpWaiting() {
	l.gaps, l.awaited = append(l.gaps, fmt.Sprintf("%s:%d: %s ran, but its result cannot be read.", l.file, l.line, l.awaited)), ""
}

func (l *benchLog) textLine(line string) {
	text, whole := strings.CutSuffix(line, "\n")
	if m := loggedLine.FindStringSubmatch(text); m != nil {
		// Without -v the log follows the verdict, and with it the log comes first.
		if last := len(l.failures) - 1; last >= 0 && l.failures[last].cause == "" {
			l.failures[last].cause = m[1]
		} else {
			l.lastLog = m[1]
		}
		return
	}
	text = strings.TrimSpace(l.disentangle(text))
	switch m := verdictLine.FindStringSubmatch(text); {
	case m != nil && m[1] == "FAIL":
		l.fail(m[2], l.lastLog)
	case m != nil:
		l.gaps, l.awaited = append(l.gaps, "Skipped: "+m[2]), ""
	case strings.HasPrefix(text, "# "):
		if whole {
			l.comment(text[2:])
		}
	case strings.HasPrefix(text, "Unit "):
		if fields := strings.Fields(text); slices.Contains(fields, "better=higher") {
			l.origin.Better[fields[1]] = Higher
		} else if slices.Contains(fields, "better=lower") {
			l.origin.Better[fields[1]] = Lower
		}
	case strings.HasPrefix(text, "Benchmark"):
		l.result(text, whole)
	case l.openName != "" && bareNumbers.MatchString(text):
		l.result(l.openName+" "+text, whole) // something was logged between the name and the numbers
	case strings.HasPrefix(text, "panic: ") || strings.HasPrefix(text, "fatal error: ") || strings.HasPrefix(text, "signal: "):
		if l.sawGoTest || l.isBenchmarkOutput() {
			l.fail(cmp.Or(l.openName, "go test"), text)
		}
	case strings.HasPrefix(text, "FAIL\t"):
		if l.sawGoTest = true; len(l.failures) == 0 {
			l.fail(strings.Join(strings.Fields(text)[1:], " "), l.lastLog)
		}
	case strings.HasSuffix(text, "PASS") && l.awaited != "" && len(l.failures) == 0:
		l.giveUpWaiting()
	case text == "PASS" || strings.HasPrefix(text, "ok  \t"):
		l.sawGoTest = true
	default:
		if m := settingLine.FindStringSubmatch(text); m != nil && m[1] == "pkg" {
			l.pkg, l.sawGoTest = m[2], true
		} else if m != nil {
			l.settings = append(l.settings, Label{m[1], m[2]})
			l.configure(Label{m[1], m[2]})
		}
	}
}

// These keys differ from run to run, or are a log's.
const notConfiguration vocabulary = "date time timestamp datetime error warning warn info debug note log"

func (l *benchLog) configure(setting Label) {
	const most = 50
	if !notConfiguration.inName(setting.Key) && len(l.config) < most {
		l.config = append(slices.DeleteFunc(slices.Clone(l.config), func(old Label) bool { return old.Key == setting.Key }), setting)
	}
}

// comment reads the lines that package design writes.
func (l *benchLog) comment(text string) {
	key, value, _ := strings.Cut(text, ": ")
	switch key {
	case "netreopt-results":
		if value != resultsVersion {
			l.err = fmt.Errorf("%s:%d: results format %q is newer than this netreopt, which reads format %s", l.file, l.line, value, resultsVersion)
		}
	case "study":
		l.study = value
	case "shard":
		s := shard{file: l.file, study: l.study}
		if _, err := fmt.Sscanf(value, "%d/%d", &s.index, &s.count); err == nil && s.count <= maxPlanned {
			l.shards = append(l.shards, s)
		}
	case "planned":
		names, fits := expand(value, maxPlanned-len(l.planned))
		if !fits {
			l.err = fmt.Errorf("%s:%d: more than %d runs are planned", l.file, l.line, maxPlanned)
		}
		for _, name := range names {
			l.planned = append(l.planned, parseName("", name))
		}
	case "failed":
		name, cause, _ := strings.Cut(value, ": ")
		l.fail(name, cause)
	case "retried":
		l.failures = slices.DeleteFunc(l.failures, func(f failure) bool { return f.name == value })
		l.retried++
	case "host", "cores", "netreopt":
		l.settings = append(l.settings, Label{key, value})
	}
}

func (l *benchLog) fail(name, cause string) {
	l.lastLog = ""
	// go test repeats a failure for the leaf, and for each of its parents.
	for _, f := range l.failures {
		if stem, _ := splitProcessors(name); f.name == name || f.name == stem || strings.HasPrefix(f.name, name+"/") {
			return
		}
	}
	l.failures = append(l.failures, failure{name, cause, l.pkg, l.line, l.config})
	l.end(name)
}

func (l *benchLog) end(name string) {
	if l.ended[name] = true; l.progress != nil && len(l.planned) > 0 {
		l.progress(min(len(l.ended), len(l.planned)), len(l.planned))
	}
}

func (l *benchLog) result(text string, whole bool) {
	fields := strings.Fields(text)
	l.openName, l.lastLog = fields[0], ""
	reader := benchfmt.NewReader(strings.NewReader(text), l.file)
	var result *benchfmt.Result
	if reader.Scan() {
		result, _ = reader.Result().(*benchfmt.Result)
	}
	if result == nil {
		if !whole && (l.sawGoTest || l.isBenchmarkOutput()) {
			l.cutOff(fields[0])
		} else if l.awaited == "" && len(fields) > 2 && strings.Trim(fields[1], "0123456789") == "" {
			l.gaps = append(l.gaps, fmt.Sprintf("%s:%d: the result of %s is unreadable, and left out.", l.file, l.line, fields[0]))
		}
		return
	}
	record := Record{Run: Run{Package: l.pkg, Name: fields[0]}, File: l.file, Line: l.line, Values: map[string]float64{}, Context: l.config, Origin: l.origin}
	record.Printed, record.Iterations = fields[0], result.Iters
	for _, v := range result.Values {
		if v.OrigUnit != "" {
			v.Value, v.Unit = v.OrigValue, v.OrigUnit
		}
		record.Values[v.Unit] = v.Value
	}
	// A last line with no ending is whole if an earlier line has the same units.
	sameUnits := func(r Record) bool {
		return maps.EqualFunc(r.Values, record.Values, func(_, _ float64) bool { return true })
	}
	if !whole && len(l.records) > 0 && !slices.ContainsFunc(l.records, sameUnits) {
		l.cutOff(fields[0])
		return
	}
	l.records, l.openName, l.awaited = append(l.records, record), "", ""
	l.end(record.Name)
}

func (l *benchLog) cutOff(name string) {
	l.gaps = append(l.gaps, fmt.Sprintf("%s:%d: the last line is cut off, and %s has no result there.", l.file, l.line, name))
}

var timeoutCause = regexp.MustCompile(`within the timeout of (\S+)`)

func (l *benchLog) addTo(set *Set) {
	all := l.records
	for _, f := range l.failures {
		if strings.HasPrefix(f.name, "Benchmark") {
			r := Record{Run: Run{Package: f.pkg, Name: f.name}, File: l.file, Line: f.line, Context: f.config, Origin: l.origin, Failure: &Failure{Cause: f.cause}}
			if m := timeoutCause.FindStringSubmatch(f.cause); m != nil {
				limit, _ := time.ParseDuration(m[1])
				r.Limit, r.Failure.TimedOut = float64(limit), true
			}
			all = append(all, r)
		}
	}
	labelRecords(all, len(l.records), l.planned)
	for i := 0; i < len(all) && len(l.planned) > 0; i++ {
		all[i].Context = nil // a study puts its machines in the unit stratum
	}
	set.Records, set.Unsolved = append(set.Records, all[:len(l.records)]...), append(set.Unsolved, all[len(l.records):]...)
	set.Planned = append(set.Planned, l.planned...)
	for _, f := range l.failures {
		set.Failures = append(set.Failures, strings.TrimSuffix("Failed: "+f.name+": "+f.cause, ": "))
	}
	const maxSettings = 200 // past that they are a log that looks like settings
	for _, s := range l.settings {
		if len(set.Settings) < maxSettings && !slices.Contains(set.Settings, s) {
			set.Settings = append(set.Settings, s)
		}
	}
	if l.retried > 0 {
		set.Notes = append(set.Notes, fmt.Sprintf("%s has %d repeated attempts at runs that had failed; the last attempt counts.", l.file, l.retried))
	}
	set.Gaps = append(set.Gaps, l.gaps...)
	set.Damaged = append(set.Damaged, l.damaged...)
}
