//go:build !linux

package gate

import "errors"

type openings struct{}

func watchOpenings(paths, folders []string) (*openings, error) { return nil, errors.ErrUnsupported }

func (*openings) close() (opened bool) { return true }
