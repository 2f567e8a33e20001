// Command dist builds an archive of netreopt and its manual for each platform,
// and a list of their checksums. It is run by make dist.
package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"cmp"
	"compress/gzip"
	"crypto/sha256"
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
)

var version = flag.String("version", "devel", "the version that the binaries report")

func main() {
	log.SetFlags(0)
	flag.Parse()
	if err := os.MkdirAll("dist", 0o777); err != nil {
		log.Fatal(err)
	}
	var sums []byte
	for _, system := range []string{"linux", "darwin", "windows"} {
		for _, arch := range []string{"amd64", "arm64"} {
			name, content, err := archive(system, arch)
			if err == nil {
				err = os.WriteFile(filepath.Join("dist", name), content, 0o666)
			}
			if err != nil {
				log.Fatal(err)
			}
			fmt.Println(filepath.Join("dist", name))
			sums = fmt.Appendf(sums, "%x  %s\n", sha256.Sum256(content), name)
		}
	}
	if err := os.WriteFile("dist/SHA256SUMS", sums, 0o666); err != nil {
		log.Fatal(err)
	}
}

func archive(system, arch string) (name string, content []byte, err error) {
	stage, err := os.MkdirTemp("", "dist")
	if err != nil {
		return "", nil, err
	}
	defer os.RemoveAll(stage)
	name = fmt.Sprintf("netreopt-%s-%s-%s", *version, system, arch)
	folder := filepath.Join(stage, name)
	build := exec.Command("go", "build", "-trimpath", "-ldflags=-s -w -X main.version="+*version, "-o", folder+"/", "./cmd/netreopt")
	build.Env, build.Stderr = append(os.Environ(), "CGO_ENABLED=0", "GOOS="+system, "GOARCH="+arch), os.Stderr
	readme, err := os.ReadFile("README.md")
	if err := cmp.Or(err, build.Run(), os.CopyFS(filepath.Join(folder, "docs"), os.DirFS("docs")),
		os.CopyFS(filepath.Join(folder, "scripts", "peers"), os.DirFS("scripts/peers")), os.WriteFile(filepath.Join(folder, "README.md"), readme, 0o666)); err != nil {
		return "", nil, err
	}
	var packed bytes.Buffer
	if system == "windows" {
		zipped := zip.NewWriter(&packed)
		err = cmp.Or(zipped.AddFS(os.DirFS(stage)), zipped.Close())
		return name + ".zip", packed.Bytes(), err
	}
	compressed := gzip.NewWriter(&packed)
	tarred := tar.NewWriter(compressed)
	err = cmp.Or(tarred.AddFS(os.DirFS(stage)), tarred.Close(), compressed.Close())
	return name + ".tar.gz", packed.Bytes(), err
}
