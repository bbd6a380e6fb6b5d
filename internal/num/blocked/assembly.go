//go:build !purego

package blocked

const assembly = true
