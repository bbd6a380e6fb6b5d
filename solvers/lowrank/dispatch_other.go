//go:build !amd64 || purego

package lowrank

import "github.com/conecert/conecert/internal/num/blocked"

func kernelsFor(blocked.ISA) kernels { return plainKernels }
