//go:build unix

package child

import (
	"os/exec"
	"syscall"
)

// runWithChildren runs cmd in a process group of its own and kills the group
// afterwards, so that a hung child of a wrapper script cannot slow later runs.
//
// The group's leader is a watchman that reads a pipe from this process. However
// this process dies, the pipe ends, and the watchman kills the group.
func runWithChildren(cmd *exec.Cmd) error {
	watchman := exec.Command("/bin/sh", "-c", "read _; kill -9 0")
	watchman.SysProcAttr, cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}, &syscall.SysProcAttr{Setpgid: true}
	leader := cmd
	if _, err := watchman.StdinPipe(); err == nil && watchman.Start() == nil {
		defer watchman.Wait()
		defer watchman.Process.Kill()
		leader, cmd.SysProcAttr.Pgid = watchman, watchman.Process.Pid
	}
	cmd.Cancel = func() error { return syscall.Kill(-leader.Process.Pid, syscall.SIGKILL) }
	if err := cmd.Start(); err != nil {
		return err
	}
	defer cmd.Cancel()
	return cmd.Wait()
}
