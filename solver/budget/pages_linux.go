package budget

import (
	"syscall"
	"unsafe"
)

const hugePage = 2 << 20

// adviseHugePages asks for huge pages under a large table. The solver reads its tables all over,
// and with small pages much of its time goes to translating addresses.
func adviseHugePages(start unsafe.Pointer, bytes int) {
	skip := int(-uintptr(start) % hugePage)
	if length := (bytes - skip) &^ (hugePage - 1); length > 0 {
		// It is only advice, which some kernels refuse.
		_ = syscall.Madvise(unsafe.Slice((*byte)(unsafe.Add(start, skip)), length), syscall.MADV_HUGEPAGE)
	}
}
