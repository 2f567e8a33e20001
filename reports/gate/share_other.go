//go:build !linux

package gate

import "os/exec"

const canShareProcessor = false

func startOnOneProcessor(commands []*exec.Cmd) []error { return startAll(commands) }
