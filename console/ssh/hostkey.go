package ssh

import (
	"crypto"
	"crypto/ecdsa"
	"crypto/ed25519"
	"crypto/elliptic"
	"crypto/rand"
	"encoding/pem"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"golang.org/x/crypto/ssh"

	"forthbay/internal/atomicfile"
)

// Keys are a daemon's host keys. The first is the one that clients know.
type Keys []ssh.Signer

// HostKeys returns the keys that are kept in the state folder, which it makes the
// first time: Ed25519, and ECDSA for clients that lack that.
func HostKeys(stateDir string) (Keys, error) {
	first, err := HostKey(stateDir)
	if err != nil {
		return nil, err
	}
	second, err := keptKey(filepath.Join(stateDir, "ssh_host_ecdsa_key"), func() (crypto.Signer, error) {
		return ecdsa.GenerateKey(elliptic.P256(), rand.Reader)
	})
	if err != nil {
		return nil, err
	}
	return Keys{first, second}, nil
}

// HostKey returns the first of [HostKeys].
func HostKey(stateDir string) (ssh.Signer, error) {
	return keptKey(filepath.Join(stateDir, "ssh_host_ed25519_key"), func() (crypto.Signer, error) {
		_, key, err := ed25519.GenerateKey(nil)
		return key, err
	})
}

// offeredTo keeps the other keys from a client that takes the first. The client
// chooses, and many would choose ECDSA and then find that the key has changed.
// OpenSSH chooses a key that it knows.
func (keys Keys) offeredTo(client *greetedConn) Keys {
	if !isOpenSSH(client.version) && client.accepts(keys[0].PublicKey().Type()) {
		return keys[:1]
	}
	return keys
}

func keptKey(path string, generate func() (crypto.Signer, error)) (ssh.Signer, error) {
	file, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		if file, err = newKeyFile(generate); err == nil {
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

func newKeyFile(generate func() (crypto.Signer, error)) ([]byte, error) {
	key, err := generate()
	if err != nil {
		return nil, err
	}
	block, err := ssh.MarshalPrivateKey(key, softwareName)
	if err != nil {
		return nil, err
	}
	return pem.EncodeToMemory(block), nil
}
