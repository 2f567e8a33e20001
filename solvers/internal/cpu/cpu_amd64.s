//go:build !purego

#include "textflag.h"

TEXT ·hasAVX2(SB), NOSPLIT, $0-1
	MOVB $0, ret+0(FP)
	MOVL $1, AX
	CPUID
	ANDL $(3<<27), CX // OSXSAVE and AVX, which imply leaf 7
	CMPL CX, $(3<<27)
	JNE  done
	XORL CX, CX
	XGETBV
	ANDL $6, AX       // the system saves the vector registers
	CMPL AX, $6
	JNE  done
	MOVL $7, AX
	CPUID
	BTL  $5, BX
	SETCS ret+0(FP)

done:
	RET

TEXT ·prefetch(SB), NOSPLIT, $0-8
	MOVQ       address+0(FP), AX
	PREFETCHT0 (AX)
	RET
