package gate

import (
	"encoding/binary"
	"slices"

	"golang.org/x/sys/unix"
)

// openings tells whether any process opens one of some paths, or a file in one of some folders.
type openings struct {
	inotify      int
	itself, file map[int32]bool // by watch: which of the two counts
}

func watchOpenings(paths, folders []string) (*openings, error) {
	inotify, err := unix.InotifyInit1(unix.IN_NONBLOCK | unix.IN_CLOEXEC)
	if err != nil {
		return nil, err
	}
	const overflow = -1 // the watch of the event that stands for lost ones
	o := &openings{inotify: inotify, itself: map[int32]bool{overflow: true}, file: map[int32]bool{}}
	for i, path := range slices.Concat(paths, folders) {
		watch, err := unix.InotifyAddWatch(inotify, path, unix.IN_OPEN)
		if err != nil {
			unix.Close(inotify)
			return nil, err
		}
		if i < len(paths) {
			o.itself[int32(watch)] = true
		} else {
			o.file[int32(watch)] = true
		}
	}
	return o, nil
}

// close reports whether one was opened. An event with a name is about
// something inside a folder, and one without is about the path itself.
func (o *openings) close() (opened bool) {
	defer unix.Close(o.inotify)
	events := make([]byte, 1<<16)
	for {
		n, err := unix.Read(o.inotify, events)
		if err != nil {
			return err != unix.EAGAIN
		}
		for rest := events[:n]; len(rest) > 0; {
			var event unix.InotifyEvent
			size, err := binary.Decode(rest, binary.NativeEndian, &event)
			isOfFile := event.Len > 0 && event.Mask&unix.IN_ISDIR == 0
			if err != nil || event.Len == 0 && o.itself[event.Wd] || isOfFile && o.file[event.Wd] {
				return true
			}
			rest = rest[size+int(event.Len):]
		}
	}
}
