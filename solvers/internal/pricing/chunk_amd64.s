//go:build !purego

#include "textflag.h"

DATA lanes<>+0(SB)/8, $0
DATA lanes<>+8(SB)/8, $1
DATA lanes<>+16(SB)/8, $2
DATA lanes<>+24(SB)/8, $3
DATA lanes<>+32(SB)/8, $4
GLOBL lanes<>(SB), RODATA|NOPTR, $40

// FETCH puts the potentials at one end of four arcs in a register. Plain loads
// beat the gather instruction on AMD's processors, and on Intel's patched ones.
#define FETCH(end, Y) \
	MOVL         (end)(SI), AX;    \
	MOVL         (end+16)(SI), BX; \
	MOVL         (end+32)(SI), R8; \
	MOVL         (end+48)(SI), R9; \
	VPBROADCASTQ (R10)(AX*8), Y;   \
	VPBROADCASTQ (R10)(BX*8), Y7;  \
	VPBROADCASTQ (R10)(R8*8), Y8;  \
	VPBROADCASTQ (R10)(R9*8), Y9;  \
	VPBLENDD     $0x0c, Y7, Y, Y;  \
	VPBLENDD     $0xc0, Y9, Y8, Y8; \
	VPBLENDD     $0xf0, Y8, Y, Y

// KEEP prices four arcs from their costs in Y2 and potentials in Y3 and Y4.
// Each lane keeps its lowest price in Y10, and that arc's index in Y11.
#define KEEP \
	VPADDQ    Y3, Y2, Y2;        \
	VPSUBQ    Y4, Y2, Y2;        \
	VPMOVSXBQ (DI), Y3;          \
	VPCMPGTQ  Y3, Y14, Y4;       \
	VPCMPEQQ  Y3, Y14, Y3;       \
	VPXOR     Y4, Y2, Y2;        \
	VPSUBQ    Y4, Y2, Y2;        \
	VPANDN    Y2, Y3, Y2;        \
	VPCMPGTQ  Y2, Y10, Y3;       \
	VBLENDVPD Y3, Y2, Y10, Y10;  \
	VBLENDVPD Y3, Y12, Y11, Y11; \
	VPADDQ    Y13, Y12, Y12;     \
	ADDQ      $64, SI;           \
	ADDQ      $4, DI;            \
	SUBQ      $4, CX

// MERGE takes each lane's price and index from Y0 and Y1 where they come first.
#define MERGE \
	VPCMPGTQ  Y0, Y10, Y2;      \
	VPCMPEQQ  Y0, Y10, Y3;      \
	VPCMPGTQ  Y1, Y11, Y4;      \
	VPAND     Y3, Y4, Y4;       \
	VPOR      Y4, Y2, Y2;       \
	VBLENDVPD Y2, Y0, Y10, Y10; \
	VBLENDVPD Y2, Y1, Y11, Y11

TEXT ·cheapestAssembly(SB), NOSPLIT, $0-64
	MOVQ         links+0(FP), SI
	MOVQ         places+8(FP), DI
	MOVQ         count+16(FP), CX
	MOVQ         potential+24(FP), R10
	VPBROADCASTQ limit+32(FP), Y10
	MOVQ         ahead+40(FP), DX
	PREFETCHT0   (DI)(DX*1)
	SHLQ         $4, DX
	VPCMPEQQ     Y11, Y11, Y11         // None
	VMOVDQU      lanes<>(SB), Y12
	VPBROADCASTQ lanes<>+32(SB), Y13
	VPXOR        Y14, Y14, Y14
	VPSLLQ       $32, Y12, Y6          // what heads in a row add to the first arc's ends

	// Dense networks list their arcs as the rows of a matrix: one tail, and
	// heads in a row, whose potentials are one load.
row:
	PREFETCHT0   (SI)(DX*1)
	VMOVDQU      (SI), X0
	VMOVDQU      16(SI), X1
	VINSERTI128  $1, 32(SI), Y0, Y0
	VINSERTI128  $1, 48(SI), Y1, Y1
	VPUNPCKHQDQ  Y1, Y0, Y2
	VPUNPCKLQDQ  Y1, Y0, Y0
	VPBROADCASTQ (SI), Y1
	VPADDQ       Y6, Y1, Y1
	VPXOR        Y1, Y0, Y0
	VPTEST       Y0, Y0
	JNE          scattered
	MOVL         (SI), AX
	MOVL         4(SI), BX
	VPBROADCASTQ (R10)(AX*8), Y3
	VMOVDQU      (R10)(BX*8), Y4
	KEEP
	JNE          row
	JMP          done

scattered:
	FETCH(0, Y3)
	FETCH(4, Y4)
	KEEP
	JNE row

done:
	VPERMQ  $0x4e, Y10, Y0
	VPERMQ  $0x4e, Y11, Y1
	MERGE
	VPSHUFD $0x4e, Y10, Y0
	VPSHUFD $0x4e, Y11, Y1
	MERGE
	VMOVD   X11, AX
	MOVL    AX, index+48(FP)
	VMOVQ   X10, price+56(FP)
	VZEROUPPER
	RET
