package main

import "testing"

func TestReadersAllocateInProportionToTheFile(t *testing.T) {
	for _, format := range readerFormats {
		small, err := format.measure(600)
		if err != nil {
			t.Fatal(err)
		}
		large, err := format.measure(6000)
		if growth := large.allocatedMB / small.allocatedMB; err != nil || growth > 2*large.fileMB/small.fileMB {
			t.Errorf("%s: the memory grows %.1f times, %v", format.name, growth, err)
		}
	}
}
