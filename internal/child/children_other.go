//go:build !unix

package child

import "os/exec"

func runWithChildren(cmd *exec.Cmd) error { return cmd.Run() }
