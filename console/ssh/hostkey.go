package ssh

import (
	"crypto/ed25519"
	"encoding/pem"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"golang.org/x/crypto/ssh"

	"forthbay/internal/atomicfile"
)

// HostKey returns the key that is kept in the state folder, which it makes the
// first time.
func HostKey(stateDir string) (ssh.Signer, error) {
	path := filepath.Join(stateDir, "ssh_host_ed25519_key")
	file, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		if file, err = newKeyFile(); err == nil {
			err = atomicfile.Write(path, file)
		}
	}
	if err != nil {
		return nil, fmt.Errorf("cannot keep the SSH host key: %w", err)
	}
	key, err := ssh.ParsePrivateKey(file)
	if err != nil {
		return nil, fmt.Errorf("the SSH host key %s is damaged (%w); restore it, or remove it to get a new one, "+
			"of which clients will warn", path, err)
	}
	return key, nil
}

func newKeyFile() ([]byte, error) {
	_, key, err := ed25519.GenerateKey(nil)
	if err != nil {
		return nil, err
	}
	block, err := ssh.MarshalPrivateKey(key, softwareName)
	if err != nil {
		return nil, err
	}
	return pem.EncodeToMemory(block), nil
}
