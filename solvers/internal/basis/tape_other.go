//go:build !amd64 || purego

package basis

var useVectors = false

func fillTape(*tape, []int32, *int32, *spoke, *int64) int32     { panic("no vector form") }
func seekTape(*spoke, int32, int32, *int64, int32, int32) int32 { panic("no vector form") }
