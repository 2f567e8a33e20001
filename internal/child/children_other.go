//go:build !unix

package child

import "os/exec"

// Run calls start, which starts cmd, and waits. Only on Unix does it end the children too.
func Run(cmd *exec.Cmd, start func() error) error {
	if err := start(); err != nil {
		return err
	}
	return cmd.Wait()
}
