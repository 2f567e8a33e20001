//go:build !purego

#include "textflag.h"

// Twelve spokes are copied whatever the run's length, and the next run
// overwrites those that were too many.
TEXT ·fillTape(SB), NOSPLIT, $0-68
	MOVQ tape+0(FP), R11
	MOVQ nodes_base+8(FP), SI
	MOVQ nodes_len+16(FP), DI
	LEAQ (SI)(DI*4), DI
	MOVQ starts+32(FP), R8
	MOVQ ends+40(FP), R12
	MOVQ spokes+48(FP), R9
	MOVQ potential+56(FP), R10

node:
	MOVL        (SI), BX
	VMOVQ       (R10)(BX*8), X6
	VINSERTI128 $1, X6, Y6, Y6  // the potential, in line with the costs
	ADDQ        BX, BX
	MOVL        (R8)(BX*8), CX
	MOVL        (R12)(BX*8), DX
	SUBQ        CX, DX
	SHLQ        $4, DX          // the run's length in bytes
	SHLQ        $4, CX
	ADDQ        R9, CX          // and its start

twelve:
	VPADDQ  (CX), Y6, Y0
	VPADDQ  32(CX), Y6, Y1
	VPADDQ  64(CX), Y6, Y2
	VPADDQ  96(CX), Y6, Y3
	VPADDQ  128(CX), Y6, Y4
	VPADDQ  160(CX), Y6, Y5
	VMOVDQU Y0, (R11)
	VMOVDQU Y1, 32(R11)
	VMOVDQU Y2, 64(R11)
	VMOVDQU Y3, 96(R11)
	VMOVDQU Y4, 128(R11)
	VMOVDQU Y5, 160(R11)
	CMPQ    DX, $192
	JGT     longer
	ADDQ    DX, R11
	ADDQ    $4, SI
	CMPQ    SI, DI
	JCS     node
	VZEROUPPER
	SUBQ    tape+0(FP), R11
	SHRQ    $4, R11
	MOVL    R11, ret+64(FP)
	RET

longer:
	ADDQ $192, R11
	ADDQ $192, CX
	SUBQ $192, DX
	JMP  twelve

// PRICE compares the reduced cost of the spoke at an offset from SI with the limit.
#define PRICE(offset) \
	MOVQ (16*offset)(SI), CX;   \
	MOVL (16*offset+8)(SI), BX; \
	ADDQ R8, CX;                \
	SUBQ (R10)(BX*8), CX;       \
	CMPQ CX, DX

// Four spokes go at a time. Those past the end are old or empty, so their nodes are valid.
TEXT ·seekAssembly(SB), NOSPLIT, $0-52
	MOVL at+8(FP), AX
	MOVL end+12(FP), DI
	MOVQ AX, SI
	SHLQ $4, SI
	ADDQ spokes+0(FP), SI
	MOVQ potential+16(FP), R10
	MOVQ own+24(FP), R8
	MOVQ limit+40(FP), DX
	CMPQ sign+32(FP), $0
	JGT  leaving
	NEGQ DX

arriving:
	PRICE(0)
	JGT  first
	PRICE(1)
	JGT  second
	PRICE(2)
	JGT  third
	PRICE(3)
	JGT  fourth
	ADDQ $64, SI
	ADDL $4, AX
	CMPL AX, DI
	JLT  arriving
	JMP  first

leaving:
	PRICE(0)
	JLT  first
	PRICE(1)
	JLT  second
	PRICE(2)
	JLT  third
	PRICE(3)
	JLT  fourth
	ADDQ $64, SI
	ADDL $4, AX
	CMPL AX, DI
	JLT  leaving
	JMP  first

fourth:
	INCL AX

third:
	INCL AX

second:
	INCL AX

first:
	CMPL    AX, DI
	CMOVLGT DI, AX
	MOVL    AX, ret+48(FP)
	RET
