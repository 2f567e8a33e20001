//go:build !linux

package gate

import "os/exec"

const canShareProcessor = false

func runOnOneProcessor([]*exec.Cmd, bool) []error { panic("there is no way to bind a process") }
