// Package slurm submits a study to a Slurm cluster.
package slurm

import (
	"context"
	"fmt"
	"os/exec"
	"strconv"
	"strings"
)

// A Submission is a job array with one task for each shard, and a report job after it.
type Submission struct {
	Program   string // netreopt, at a path that the compute nodes have too
	StudyFile string
	Dir       string // absolute
	Shards    int
	Options   []string // for sbatch
}

// Submit returns the ids of the two jobs. The report runs even if a task fails,
// and then names the shard.
func (s Submission) Submit(ctx context.Context) (array, report string, err error) {
	if strings.Contains(s.Dir, `\`) {
		return "", "", fmt.Errorf("%s has a backslash, which Slurm cannot take in the path of a log", s.Dir)
	}
	throttle, err := s.takeThrottle()
	if err != nil {
		return "", "", err
	}
	logs := "--output=" + strings.ReplaceAll(s.Dir, "%", "%%") + "/slurm-"
	task := command(s.Program, "study", "--file", s.StudyFile, "--out", s.Dir, "--shard") + fmt.Sprintf(` "$SLURM_ARRAY_TASK_ID/%d"`, s.Shards)
	array, err = s.sbatch(ctx, task, "--job-name=netreopt", fmt.Sprintf("--array=1-%d%s", s.Shards, throttle), logs+"shard-%a.log")
	if err != nil {
		return "", "", err
	}
	merge := command(s.Program, "report", "--out", s.Dir, s.Dir)
	report, err = s.sbatch(ctx, merge, "--job-name=netreopt-report", "--dependency=afterany:"+array, logs+"report.log")
	if err != nil {
		err = fmt.Errorf("the shards are job %s, but the report job was refused: %w", array, err)
	}
	return array, report, err
}

// takeThrottle takes the user's --array out of the options, since the tasks are
// the shards and the report is no array, and returns its "%N".
func (s *Submission) takeThrottle() (throttle string, err error) {
	var others []string
	for i := 0; i < len(s.Options); i++ {
		option := s.Options[i]
		value, isArray := strings.CutPrefix(option, "--array")
		if !isArray {
			value, isArray = strings.CutPrefix(option, "-a")
		}
		if !isArray {
			others = append(others, option)
			continue
		}
		if value == "" && i+1 < len(s.Options) {
			i++
			value = s.Options[i]
		}
		tasks, most, _ := strings.Cut(strings.TrimLeft(value, "= "), "%")
		if n, err := strconv.Atoi(most); err == nil && n > 0 {
			throttle = "%" + most
		} else if most != "" || tasks != fmt.Sprintf("1-%d", s.Shards) {
			return "", fmt.Errorf("--sbatch=%s: the tasks are the shards, so only a throttle can be given, as in --array=1-%d%%2", option, s.Shards)
		}
	}
	s.Options = others
	return throttle, nil
}

func (s Submission) sbatch(ctx context.Context, line string, options ...string) (string, error) {
	options = append(append([]string{"--parsable", "--chdir=" + s.Dir}, s.Options...), options...)
	cmd := exec.CommandContext(ctx, "sbatch", options...)
	var complaint strings.Builder
	cmd.Stdin, cmd.Stderr = strings.NewReader("#!/bin/sh\nexec "+line+"\n"), &complaint
	output, err := cmd.Output()
	if err != nil {
		return "", fmt.Errorf("sbatch: %w %s", err, strings.TrimSpace(complaint.String()))
	}
	id, _, _ := strings.Cut(strings.TrimSpace(string(output)), ";") // a cluster's name may follow
	return id, nil
}

// command quotes each word, so that the shell takes it as text.
func command(words ...string) string {
	quoted := make([]string, len(words))
	for i, word := range words {
		quoted[i] = "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
	}
	return strings.Join(quoted, " ")
}
