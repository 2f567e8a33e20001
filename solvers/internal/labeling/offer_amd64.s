//go:build !purego

#include "textflag.h"

TEXT ·offerAssembly(SB), NOSPLIT, $0-88
	MOVQ dst+0(FP), DI
	MOVQ spokes_base+8(FP), SI
	MOVQ spokes_len+16(FP), R8
	SHLQ $4, R8
	JEQ  done
	ADDQ SI, R8
	MOVQ distance+32(FP), R9
	MOVQ potential+40(FP), R10
	MOVQ own+48(FP), R11
	MOVQ sign+56(FP), R12
	MOVQ radius+64(FP), R13
	MOVQ limit+72(FP), R15

spoke:
	MOVL    8(SI), BX
	MOVQ    (SI), AX
	ADDQ    R11, AX
	SUBQ    (R10)(BX*8), AX
	IMULQ   R12, AX
	ADDQ    R13, AX
	CMPQ    AX, R13
	CMOVQLT R13, AX          // the distance on offer
	MOVQ    8(SI), DX
	MOVQ    AX, (DI)
	MOVQ    DX, 8(DI)
	MOVQ    (R9)(BX*8), CX
	CMPQ    AX, R15
	CMOVQGE CX, AX           // past the limit, it is no better than the old one
	LEAQ    16(DI), DX
	CMPQ    AX, CX
	CMOVQLT DX, DI
	CMOVQLT AX, CX
	MOVQ    CX, (R9)(BX*8)
	ADDQ    $16, SI
	CMPQ    SI, R8
	JCS     spoke

done:
	SUBQ dst+0(FP), DI
	SHRQ $4, DI
	MOVQ DI, count+80(FP)
	RET
