//go:build unix

package child

import (
	"os/exec"
	"syscall"
)

// Run calls start, which starts cmd, and waits. The command has a process group of its own, which
// is killed afterwards, so that a hung child cannot slow later runs. It must have a context.
//
// The group's leader is a watchman that reads a pipe from this process. However
// this process dies, the pipe ends, and the watchman kills the group.
func Run(cmd *exec.Cmd, start func() error) error {
	watchman := exec.Command("/bin/sh", "-c", "read _; kill -9 0")
	watchman.SysProcAttr, cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}, &syscall.SysProcAttr{Setpgid: true}
	leader := cmd
	if _, err := watchman.StdinPipe(); err == nil && watchman.Start() == nil {
		defer watchman.Wait()
		defer watchman.Process.Kill()
		leader, cmd.SysProcAttr.Pgid = watchman, watchman.Process.Pid
	}
	cmd.Cancel = func() error { return syscall.Kill(-leader.Process.Pid, syscall.SIGKILL) }
	if err := start(); err != nil {
		return err
	}
	defer cmd.Cancel()
	return cmd.Wait()
}
