package journal

import (
	"fmt"
	"os"
	"regexp"
	"runtime"
	"strings"
)

// Machine returns the configuration lines that go test would print.
func Machine(version string) string {
	text := fmt.Sprintf("goos: %s\ngoarch: %s\n", runtime.GOOS, runtime.GOARCH)
	info, _ := os.ReadFile("/proc/cpuinfo")  // Linux only
	cpu := os.Getenv("PROCESSOR_IDENTIFIER") // Windows only
	if model := regexp.MustCompile(`model name\s*:(.*)`).FindSubmatch(info); model != nil {
		cpu = strings.TrimSpace(string(model[1]))
	}
	if cpu != "" {
		text += "cpu: " + cpu + "\n"
	}
	if version != "" {
		text += "# netreopt: " + version + "\n"
	}
	return text
}
