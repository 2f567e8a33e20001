package gate

import (
	"bytes"
	"debug/elf"
	"os"
	"slices"
	"strings"
)

// sameCode reports whether two binaries have the same code and data. In ELF
// files the tables of line numbers may differ, as they do after a new comment.
func sameCode(first, second string) bool {
	a, b := codeOf(first), codeOf(second)
	return a != nil && slices.EqualFunc(a, b, bytes.Equal)
}

func codeOf(path string) (parts [][]byte) {
	file, err := elf.Open(path)
	if err != nil {
		if whole, err := os.ReadFile(path); err == nil {
			return [][]byte{whole}
		}
		return nil
	}
	defer file.Close()
	for _, section := range file.Sections {
		describesOthers := section.Name == ".gopclntab" || section.Name == ".go.module" || section.Name == ".go.fipsinfo" || strings.HasPrefix(section.Name, ".note")
		if section.Flags&elf.SHF_ALLOC == 0 || section.Type == elf.SHT_NOBITS || describesOthers {
			continue
		}
		content, err := section.Data()
		if err != nil {
			return nil
		}
		parts = append(parts, content)
	}
	return parts
}
