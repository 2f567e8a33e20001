//go:build !linux

package model

func prepare([]byte) {}
