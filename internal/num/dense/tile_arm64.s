//go:build !purego

#include "textflag.h"

// ROW adds an entry of A, read through pointer, times the row of B in V24-V27 to four sums.
#define ROW(pointer, entry, s0, s1, s2, s3) \
	VLD1R (pointer), [entry.D2]  \
	ADD   R7, pointer            \
	VFMLA V24.D2, entry.D2, s0.D2 \
	VFMLA V25.D2, entry.D2, s1.D2 \
	VFMLA V26.D2, entry.D2, s2.D2 \
	VFMLA V27.D2, entry.D2, s3.D2

#define CLEAR(s0, s1, s2, s3) \
	VEOR s0.B16, s0.B16, s0.B16 \
	VEOR s1.B16, s1.B16, s1.B16 \
	VEOR s2.B16, s2.B16, s2.B16 \
	VEOR s3.B16, s3.B16, s3.B16

// func sixByEight(k int, rows *[6]*float64, aCol int, b *float64, bRow int, sums *[6][8]float64)
TEXT ·sixByEight(SB), NOSPLIT, $0-48
	MOVD k+0(FP), R6
	MOVD rows+8(FP), R10
	MOVD aCol+16(FP), R7
	MOVD b+24(FP), R8
	MOVD bRow+32(FP), R9
	LDP  (R10), (R0, R1)
	LDP  16(R10), (R2, R3)
	LDP  32(R10), (R4, R5)
	LSL  $3, R7
	LSL  $3, R9
	CLEAR(V0, V1, V2, V3)
	CLEAR(V4, V5, V6, V7)
	CLEAR(V8, V9, V10, V11)
	CLEAR(V12, V13, V14, V15)
	CLEAR(V16, V17, V18, V19)
	CLEAR(V20, V21, V22, V23)

loop:
	VLD1 (R8), [V24.D2, V25.D2, V26.D2, V27.D2]
	ADD  R9, R8
	ROW(R0, V28, V0, V1, V2, V3)
	ROW(R1, V29, V4, V5, V6, V7)
	ROW(R2, V30, V8, V9, V10, V11)
	ROW(R3, V31, V12, V13, V14, V15)
	ROW(R4, V28, V16, V17, V18, V19)
	ROW(R5, V29, V20, V21, V22, V23)
	SUBS $1, R6
	BNE  loop

	MOVD   sums+40(FP), R10
	VST1.P [V0.D2, V1.D2, V2.D2, V3.D2], 64(R10)
	VST1.P [V4.D2, V5.D2, V6.D2, V7.D2], 64(R10)
	VST1.P [V8.D2, V9.D2, V10.D2, V11.D2], 64(R10)
	VST1.P [V12.D2, V13.D2, V14.D2, V15.D2], 64(R10)
	VST1.P [V16.D2, V17.D2, V18.D2, V19.D2], 64(R10)
	VST1.P [V20.D2, V21.D2, V22.D2, V23.D2], 64(R10)
	RET
