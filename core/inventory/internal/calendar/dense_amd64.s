//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// finishWithAVX2 is denseLanes.finish for four lanes at a time. A property test holds the two equal to the bit.
// In Go's assembly the destination comes last, and VSUBPD a, b, c sets c to b − a.

#define LANE(array) array(DI)(AX*8)

#define ZERO      Y15
#define ONE       Y14
#define DEMAND    Y13
#define TOLERANCE Y12
#define LEAST     Y11
#define LARGEST   Y10
#define VALID     Y8
#define QUANTITY  Y0
#define NET       Y1
#define POSITION  Y2
#define BELOW     Y3

// func finishWithAVX2(d *denseLanes, step *denseStep, from, to int, largest float64) (valid bool)
TEXT ·finishWithAVX2(SB), NOSPLIT, $0-41
	MOVQ d+0(FP), DI
	MOVQ step+8(FP), SI
	MOVQ from+16(FP), AX
	MOVQ to+24(FP), CX
	MOVQ denseStep_arriving(SI), R8
	MOVQ denseStep_due(SI), R9
	MOVQ denseStep_beforeDemand(SI), BX
	MOVQ denseStep_beforeReview(SI), R11
	LEAQ (R8)(R9*8), R9
	LEAQ (R8)(BX*8), R10
	LEAQ (R8)(R11*8), R11
	MOVBQZX denseStep_lostSales(SI), R8

	VXORPD       ZERO, ZERO, ZERO
	VBROADCASTSD denseStep_demand(SI), DEMAND
	VBROADCASTSD denseStep_tolerance(SI), TOLERANCE
	VSUBPD       TOLERANCE, ZERO, LEAST
	VBROADCASTSD largest+32(FP), LARGEST
	VPCMPEQQ     VALID, VALID, VALID
	MOVQ         $0x3ff0000000000000, DX // 1.0
	VMOVQ        DX, X14
	VBROADCASTSD X14, ONE

	PCALIGN $32

loop:
	// An answer is valid from −tolerance to the largest order, and an order above the tolerance.
	VMOVUPD LANE(denseLanes_wanted), QUANTITY
	VCMPPD  $0x1d, LEAST, QUANTITY, Y4     // ≥
	VCMPPD  $0x12, LARGEST, QUANTITY, Y5   // ≤
	VANDPD  Y5, Y4, Y4
	VANDPD  Y4, VALID, VALID
	VCMPPD  $0x1e, TOLERANCE, QUANTITY, Y4 // >
	VANDPD  Y5, Y4, Y4
	VANDPD  Y4, QUANTITY, QUANTITY

	// Place it.
	VANDPD  Y4, ONE, Y4
	VADDPD  LANE(denseLanes_orders), Y4, Y4
	VMOVUPD Y4, LANE(denseLanes_orders)
	VADDPD  LANE(denseLanes_ordered), QUANTITY, Y4
	VMOVUPD Y4, LANE(denseLanes_ordered)
	VADDPD  (R9)(AX*8), QUANTITY, Y4
	VMOVUPD Y4, (R9)(AX*8)
	VADDPD  LANE(denseLanes_position), QUANTITY, POSITION

	// Receive, and serve the demand.
	VMOVUPD LANE(denseLanes_net), NET
	CMPQ    BX, $const_nothingComes
	JNE     receive

serve:
	VSUBPD  DEMAND, NET, NET
	VSUBPD  DEMAND, POSITION, POSITION
	VMINPD  ZERO, NET, BELOW
	VSUBPD  BELOW, ZERO, Y4
	VMINPD  DEMAND, Y4, Y4
	VADDPD  LANE(denseLanes_unmet), Y4, Y4
	VMOVUPD Y4, LANE(denseLanes_unmet)
	TESTQ   R8, R8
	JNE     lose

close:
	// Add up the closing stock.
	VMOVUPD POSITION, LANE(denseLanes_position)
	VSUBPD  BELOW, NET, Y4
	VADDPD  LANE(denseLanes_onHand), Y4, Y4
	VMOVUPD Y4, LANE(denseLanes_onHand)
	VMOVUPD LANE(denseLanes_backlog), Y4
	VSUBPD  BELOW, Y4, Y4
	VMOVUPD Y4, LANE(denseLanes_backlog)

	// Receive for the next review.
	VADDPD  (R11)(AX*8), NET, NET
	VMOVUPD ZERO, (R11)(AX*8)
	VMOVUPD NET, LANE(denseLanes_net)

	ADDQ $4, AX
	CMPQ AX, CX
	JLT  loop

	VMOVMSKPD VALID, DX
	CMPL      DX, $15
	SETEQ     valid+40(FP)
	VZEROUPPER
	RET

receive:
	VADDPD  (R10)(AX*8), NET, NET
	VMOVUPD ZERO, (R10)(AX*8)
	JMP     serve

lose:
	VSUBPD  BELOW, NET, NET
	VSUBPD  BELOW, POSITION, POSITION
	VMOVAPD ZERO, BELOW
	JMP     close

// func orderWithAVX2(u *upToLanes, levels, orders *float64, count int)
TEXT ·orderWithAVX2(SB), NOSPLIT, $0-32
	MOVQ   u+0(FP), DI
	MOVQ   levels+8(FP), R8
	MOVQ   orders+16(FP), R9
	MOVQ   count+24(FP), CX
	XORQ   AX, AX
	VXORPD ZERO, ZERO, ZERO

loop:
	VMOVUPD (R8)(AX*8), POSITION
	VMOVUPD LANE(upToLanes_level), QUANTITY
	VSUBPD  POSITION, QUANTITY, QUANTITY
	VMAXPD  ZERO, QUANTITY, QUANTITY
	VMINPD  LANE(upToLanes_cap), QUANTITY, QUANTITY
	VCMPPD  $0x12, LANE(upToLanes_highest), POSITION, Y4 // ≤
	VANDPD  Y4, QUANTITY, QUANTITY
	VMOVUPD QUANTITY, (R9)(AX*8)
	ADDQ    $4, AX
	CMPQ    AX, CX
	JLT     loop

	VZEROUPPER
	RET
