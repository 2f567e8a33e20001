package main

import (
	"bytes"
	"cmp"
	"compress/gzip"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/netreopt/netreopt/internal/workload"
)

func workloads(dir string) ([]input, error) {
	if *data == "" {
		return generatedWorkloads(dir)
	}
	return storedWorkloads(dir)
}

func workloadTable(dir string) error {
	inputs, err := workloads(dir)
	if err != nil {
		return err
	}
	return table("auto, times as fast as the better of LEMON's two methods", inputs, []string{"auto", afresh, simplex, scaling},
		column{"warm", func(t times) float64 { return min(t[simplex], t[scaling]) / t["auto"] }},
		column{"cold", func(t times) float64 { return min(t[simplex+base], t[scaling+base]) / t["auto"+base] }},
		column{"warm vs own cold", func(t times) float64 { return t[afresh] / t["auto"] }})
}

func generatedWorkloads(dir string) ([]input, error) {
	var inputs []input
	for _, family := range workload.Families {
		w, err := family.Generate(*seed)
		if err != nil {
			return nil, err
		}
		w = w.InFixedShape()
		stem := filepath.Join(dir, family.Name)
		in := input{name: family.Name, network: stem + ".min", series: stem + ".chg", steps: len(w.Steps)}
		if err := cmp.Or(writeNetwork(in.network, w.Network), writeSeries(in.series, w.Network, w.Steps)); err != nil {
			return nil, err
		}
		inputs = append(inputs, in)
	}
	return inputs, nil
}

func storedWorkloads(dir string) ([]input, error) {
	var inputs []input
	paths, err := find("workloads/*.chg.gz")
	for _, path := range paths {
		stored := strings.TrimSuffix(path, ".chg.gz")
		stem := filepath.Join(dir, filepath.Base(stored))
		in := input{name: filepath.Base(stored), network: stem + ".min", series: stem + ".chg"}
		expected, err := os.ReadFile(stored + ".expected")
		if err := cmp.Or(err, unzip(stored+".min.gz", in.network), unzip(path, in.series)); err != nil {
			return nil, err
		}
		for line := range bytes.Lines(expected) {
			if answer, found := bytes.CutPrefix(line, []byte("s ")); found {
				in.expected = append(in.expected, string(bytes.TrimSpace(answer)))
			}
		}
		in.steps = len(in.expected) - 1
		inputs = append(inputs, in)
	}
	return inputs, err
}

func unzip(from, to string) error {
	packed, err := os.ReadFile(from)
	if err != nil {
		return err
	}
	reader, err := gzip.NewReader(bytes.NewReader(packed))
	if err != nil {
		return err
	}
	text, err := io.ReadAll(reader)
	return cmp.Or(err, os.WriteFile(to, text, 0o666))
}
