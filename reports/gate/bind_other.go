//go:build !linux

package gate

import "os/exec"

const canBind = false

func currentProcessor() int { return 0 }

func startOn(_ int, cmd *exec.Cmd) error { return cmd.Start() }
