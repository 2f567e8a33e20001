package gate

import (
	"encoding/binary"

	"golang.org/x/sys/unix"
)

// openings tells whether any process opens one of some files or folders.
type openings struct{ inotify int }

func watchOpenings(paths []string) (*openings, error) {
	inotify, err := unix.InotifyInit1(unix.IN_NONBLOCK | unix.IN_CLOEXEC)
	if err != nil {
		return nil, err
	}
	for _, path := range paths {
		if _, err := unix.InotifyAddWatch(inotify, path, unix.IN_OPEN); err != nil {
			unix.Close(inotify)
			return nil, err
		}
	}
	return &openings{inotify}, nil
}

// close reports whether one was opened. An event with a name is about
// something inside a folder, and one without is about the path itself, or an overflow.
func (o *openings) close() (opened bool) {
	defer unix.Close(o.inotify)
	events := make([]byte, 1<<16)
	for {
		n, err := unix.Read(o.inotify, events)
		if err != nil {
			return err != unix.EAGAIN
		}
		for rest := events[:n]; len(rest) > 0; {
			nameLength := binary.NativeEndian.Uint32(rest[unix.SizeofInotifyEvent-4:])
			if nameLength == 0 {
				return true
			}
			rest = rest[unix.SizeofInotifyEvent+nameLength:]
		}
	}
}
