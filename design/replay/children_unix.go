//go:build unix

package replay

import (
	"os/exec"
	"syscall"
)

// runWithChildren runs cmd in a process group of its own and kills the group
// afterwards, so that a hung child of a wrapper script cannot slow later runs.
func runWithChildren(cmd *exec.Cmd) error {
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	cmd.Cancel = func() error { return syscall.Kill(-cmd.Process.Pid, syscall.SIGKILL) }
	if err := cmd.Start(); err != nil {
		return err
	}
	defer cmd.Cancel()
	return cmd.Wait()
}
