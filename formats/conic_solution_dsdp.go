package formats

import (
	"slices"

	"github.com/conecert/conecert/certificates"
)

// DSDP 5.8 keeps one diagonal block, the last, and saves it under the number of
// the problem's last block. If that is a PSD block, it is lost.

// displacingSize is the size of the diagonal block that DSDP would save in the
// place of a PSD block, or 0 if it would not.
func displacingSize(blocks []certificates.Block) int {
	for b, block := range slices.Backward(blocks) {
		switch {
		case block.Cone == certificates.ConePSD:
		case b == len(blocks)-1:
			return 0
		default:
			return block.Size
		}
	}
	return 0
}

// withRoomForDSDP returns the blocks, with the last one large enough for what DSDP saves there.
func withRoomForDSDP(blocks []certificates.Block) []certificates.Block {
	size := displacingSize(blocks)
	if size == 0 {
		return blocks
	}
	roomy := slices.Clone(blocks)
	last := &roomy[len(roomy)-1]
	last.Size = max(last.Size, size)
	return roomy
}

// isDisplaced reports whether the entries leave every diagonal block empty, and
// put a diagonal of the size of the last one in the last block.
func isDisplaced(entries []cell, blocks []certificates.Block) bool {
	reached := 0
	for _, c := range entries {
		_, block, row, col := c.at.indices()
		isLast := block == len(blocks)-1
		if blocks[block].Cone != certificates.ConePSD || isLast && row != col {
			return false
		}
		if isLast {
			reached = max(reached, col+1)
		}
	}
	return reached > 0 && reached == displacingSize(blocks)
}
