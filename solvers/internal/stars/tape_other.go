//go:build !amd64 || purego

package stars

func fillTape(*Spoke, []int32, *int32, *int32, *Spoke, *int64) int32 { panic("no vector form") }

func seekAssembly(*Spoke, int32, int32, *int64, int64, int64, int64) int32 { panic("no vector form") }
