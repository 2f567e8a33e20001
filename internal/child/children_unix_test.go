//go:build unix

package child

import (
	"io"
	"os"
	"os/exec"
	"testing"
	"time"
)

func TestRunLeavesNoGrandchild(t *testing.T) {
	// The pipe ends once every process that has inherited it is gone.
	reader, writer, err := os.Pipe()
	if err != nil {
		t.Fatal(err)
	}
	defer reader.Close()
	cmd := exec.CommandContext(t.Context(), "/bin/sh", "-c", "sleep 600 &")
	cmd.Stdout = writer
	if err := Run(cmd, cmd.Start); err != nil {
		t.Fatal(err)
	}
	writer.Close()
	if err := reader.SetReadDeadline(time.Now().Add(time.Minute)); err != nil {
		t.Fatal(err)
	}
	if _, err := io.ReadAll(reader); err != nil {
		t.Errorf("the grandchild lives on: %v", err)
	}
}
