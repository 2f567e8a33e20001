//go:build !purego

#include "go_asm.h"
#include "textflag.h"

DATA counting<>+0(SB)/8, $0x100000000
DATA counting<>+8(SB)/8, $0x300000002
DATA counting<>+16(SB)/8, $0x500000004
DATA counting<>+24(SB)/8, $0x700000006
DATA counting<>+32(SB)/8, $0x900000008
DATA counting<>+40(SB)/8, $0xb0000000a
DATA counting<>+48(SB)/8, $0xd0000000c
DATA counting<>+56(SB)/8, $0xf0000000e
GLOBL counting<>(SB), RODATA|NOPTR, $64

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

// Sixteen spokes are copied whatever the run's length, and the next run
// overwrites those that were too many.
TEXT ·fillTape(SB), NOSPLIT, $0-60
	MOVQ    t+0(FP), AX
	MOVQ    tape_spokes(AX), R11
	MOVQ    tape_slots(AX), R12
	MOVQ    nodes_base+8(FP), SI
	MOVQ    nodes_len+16(FP), DI
	LEAQ    (SI)(DI*4), DI
	MOVQ    limits+32(FP), R8
	MOVQ    spokes+40(FP), R9
	MOVQ    potential+48(FP), R10
	VMOVDQU counting<>+0(SB), Y6
	VMOVDQU counting<>+32(SB), Y7
	XORL    AX, AX                 // the tape's length

node:
	MOVL         (SI), BX
	VPBROADCASTQ (R10)(BX*8), Y5
	VPSLLQ       $32, Y5, Y5       // the potential, in line with the costs
	ADDQ         BX, BX
	MOVL         (R8)(BX*8), CX    // the run's start
	MOVL         4(R8)(BX*8), DX
	SUBQ         CX, DX            // and its length

sixteen:
	VPADDD       (R9)(CX*8), Y5, Y0
	VPADDD       32(R9)(CX*8), Y5, Y1
	VPADDD       64(R9)(CX*8), Y5, Y2
	VPADDD       96(R9)(CX*8), Y5, Y3
	VMOVDQU      Y0, (R11)(AX*8)
	VMOVDQU      Y1, 32(R11)(AX*8)
	VMOVDQU      Y2, 64(R11)(AX*8)
	VMOVDQU      Y3, 96(R11)(AX*8)
	VMOVD        CX, X4
	VPBROADCASTD X4, Y4
	VPADDD       Y6, Y4, Y0
	VPADDD       Y7, Y4, Y1
	VMOVDQU      Y0, (R12)(AX*4)
	VMOVDQU      Y1, 32(R12)(AX*4)
	CMPQ         DX, $16
	JGT          longer
	ADDQ         DX, AX
	ADDQ         $4, SI
	CMPQ         SI, DI
	JCS          node
	VZEROUPPER
	MOVL         AX, ret+56(FP)
	RET

longer:
	ADDQ $16, AX
	ADDQ $16, CX
	SUBQ $16, DX
	JMP  sixteen

// PRICE compares the reduced cost at an offset from position AX with the limit.
#define PRICE(offset) \
	MOVL (8*offset)(SI)(AX*8), BX;   \
	MOVL (8*offset+4)(SI)(AX*8), CX; \
	SUBL (R10)(BX*8), CX;            \
	CMPL CX, DX

// Four positions go at a time. Those past the end hold old spokes, whose nodes are valid.
TEXT ·seekTape(SB), NOSPLIT, $0-36
	MOVQ tape+0(FP), SI
	MOVL at+8(FP), AX
	MOVL end+12(FP), DI
	MOVQ potential+16(FP), R10
	MOVL limit+28(FP), DX
	CMPL sign+24(FP), $0
	JGT  leaving
	NEGL DX

arriving:
	PRICE(0)
	JGT  first
	PRICE(1)
	JGT  second
	PRICE(2)
	JGT  third
	PRICE(3)
	JGT  fourth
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
	MOVL    AX, ret+32(FP)
	RET
