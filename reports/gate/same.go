package gate

import (
	"bytes"
	"context"
	"debug/elf"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// hasSameCode compares binaries that are built without the paths of their sources, which differ between the sides.
// Those are never run: a benchmark may find its data by such a path, and would then time nothing.
func (p Package) hasSameCode(ctx context.Context) bool {
	if codeSize(p.Base.Path) != codeSize(p.Head.Path) {
		return false
	}
	trimming, sh, trimmed := linker{trimsPaths: true}, &shell{ctx: ctx}, p.binaries()
	for s := range trimmed {
		trimmed[s].Path = filepath.Join(filepath.Dir(trimmed[s].Path), "trimmed.exe")
		defer os.Remove(trimmed[s].Path)
		trimming.build(sh, trimmed[s])
	}
	return sh.err == nil && sameCode(trimmed[base].Path, trimmed[head].Path)
}

// codeSize returns that of a binary's instructions, or zero if it is no ELF file.
func codeSize(path string) uint64 {
	file, err := elf.Open(path)
	if err != nil {
		return 0
	}
	defer file.Close()
	if code := file.Section(".text"); code != nil {
		return code.Size
	}
	return 0
}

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
