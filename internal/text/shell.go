package text

import (
	"regexp"
	"slices"
	"strings"
)

// StandardInput is the name in messages of the file "-".
const StandardInput = "standard input"

var plainWord = regexp.MustCompile(`^[\w./:,+@%-][\w./:,+@%=-]*$`)

// ShellWords writes a command so that a POSIX shell takes each word as it is.
func ShellWords(command []string) string {
	words := slices.Clone(command)
	for i, word := range words {
		isAssignment := i == 0 && strings.Contains(word, "=")
		if !plainWord.MatchString(word) || isAssignment {
			words[i] = "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
		}
	}
	return strings.Join(words, " ")
}
