package atomicfile

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"sync"
)

// temporaries names the files that are being written. It is nil after Abandon.
var (
	temporaries      = map[string]bool{}
	temporariesMutex sync.Mutex
)

// createBeside is os.CreateTemp with the permissions of an ordinary new file. Its caller must discard the name.
func createBeside(path string) (*os.File, error) {
	temporariesMutex.Lock()
	defer temporariesMutex.Unlock()
	if temporaries == nil {
		return nil, errors.New("the program is ending")
	}
	name := filepath.Join(filepath.Dir(path), fmt.Sprintf(".conecert-%016x.tmp", rand.Uint64()))
	file, err := os.OpenFile(name, os.O_RDWR|os.O_CREATE|os.O_EXCL, 0o666)
	if err == nil {
		temporaries[name] = true
	}
	return file, err
}

// discard removes a temporary file, unless it has been renamed.
func discard(name string) {
	temporariesMutex.Lock()
	defer temporariesMutex.Unlock()
	_ = os.Remove(name)
	delete(temporaries, name)
}

// Abandon is for a process that is about to exit. It removes the temporary files
// of the writes under way. Those writes fail, as do all later ones.
func Abandon() {
	temporariesMutex.Lock()
	defer temporariesMutex.Unlock()
	for name := range temporaries {
		_ = os.Remove(name)
	}
	temporaries = nil
}
