//go:build (!amd64 && !arm64) || purego

package dense

import "github.com/conecert/conecert/internal/num/blocked"

func newEngine(blocked.ISA) *blocked.Engine[float64] { return plainEngine() }
