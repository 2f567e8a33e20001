//go:build !unix

package replay

import "os/exec"

func runWithChildren(cmd *exec.Cmd) error { return cmd.Run() }
