package reports

import "io"

// A Source is a file of go test -json events, benchmark text or tidy CSV.
type Source struct {
	Name string // for messages
	io.Reader
}
