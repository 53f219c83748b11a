package config

import (
	"errors"
	"fmt"
	"regexp"
	"strings"

	"golang.org/x/crypto/ssh"

	"forthbay/internal/lazy"
)

// harmlessOption matches the options of authorized_keys that concern only what
// forthbay never offers. To ignore any other would grant more than was meant.
var harmlessOption = regexp.MustCompile(`^(no-)?(user-rc|(agent|port|x11)-forwarding)$`)

// keyText finds a key where `cat` has joined it to a file with no final line end.
var keyText = lazy.Regexp(` AAAA[A-Za-z0-9+/]{60}`)

// addKeys goes line by line, because the library skips lines that it cannot read.
func (u *User) addKeys(lines string, fail func(line int, why error)) {
	for i, line := range strings.Split(lines, "\n") {
		if line = strings.TrimSpace(line); line == "" || line[0] == '#' {
			continue
		}
		if err := u.addKey(line); err != nil {
			fail(i+1, err)
			if strings.HasPrefix(line, "----") || strings.HasPrefix(line, "PuTTY-") {
				return // the lines that follow are the same mistake
			}
		}
	}
}

func (u *User) addKey(line string) error {
	key, comment, options, _, err := ssh.ParseAuthorizedKey([]byte(line))
	_, isCertificate := key.(*ssh.Certificate)
	switch {
	case err != nil && strings.Contains(line, "PRIVATE KEY"):
		return errors.New("this is a private key; give the .pub file beside it")
	case err != nil && strings.HasPrefix(line, "PuTTY-"):
		return errors.New("this is a private key of PuTTY's; `puttygen -L FILE` prints the public one")
	case err != nil && strings.Contains(line, "BEGIN SSH2 PUBLIC KEY"):
		return errors.New("this key is in the form that PuTTY saves; `ssh-keygen -i -f FILE` converts it")
	case err != nil && strings.HasSuffix(line, ".pub"):
		return errors.New("this is the name of a file; give that as authorized_keys")
	case err != nil:
		return errors.New(`this is not a public key such as "ssh-ed25519 AAAA...", whole and on one line`)
	case keyText().MatchString(comment):
		return errors.New("a second key follows on the same line, and would count as a comment")
	case isCertificate:
		return errors.New("this is a certificate, whose dates and restrictions forthbay cannot honour; give the plain public key")
	}
	terminal := true
	for _, option := range options {
		switch name := strings.ToLower(option); {
		case name == "pty", name == "no-pty", name == "restrict":
			terminal = name == "pty"
		case !harmlessOption.MatchString(name):
			return fmt.Errorf("forthbay cannot honour the option %q", option)
		}
	}
	fingerprint := ssh.FingerprintSHA256(key)
	u.Fingerprints = append(u.Fingerprints, fingerprint)
	if !terminal {
		u.NoTerminal = append(u.NoTerminal, fingerprint)
	}
	return nil
}
