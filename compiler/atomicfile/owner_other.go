//go:build !unix

package atomicfile

import (
	"io/fs"
	"os"
)

// keepOwner does nothing where files take their owner from the folder.
func keepOwner(*os.File, fs.FileInfo) {}
