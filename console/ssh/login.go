package ssh

import (
	"context"
	"strings"

	"golang.org/x/crypto/ssh"

	"forthbay/console/internal/access"
	"forthbay/console/internal/listen"
)

// An agent offers all its keys, and each one that is unknown counts as a try.
const maxAuthTries = 32

// A login finds out who is at the far end of a connection.
type login struct {
	gate   *access.Gate
	socket *listen.Conn

	tried   bool
	refusal error // of a client that proved who it is

	// These are set once the client is in.
	caller *access.Caller
	stay   context.Context // ends with the connection, or when the user is removed
	leave  func()
}

// methods returns the ways to log in.
func (l *login) methods() *ssh.ServerConfig {
	cfg := &ssh.ServerConfig{
		ServerVersion: strings.TrimSpace(versionLine), MaxAuthTries: maxAuthTries,
		AuthLogCallback: func(ssh.ConnMetadata, string, error) { l.tried = true },
	}
	cfg.BannerCallback = l.explainCode
	anonymous := func(conn ssh.ConnMetadata) (*ssh.Permissions, error) {
		if l.codeIn(conn) != "" {
			return nil, access.ErrUnknown // it is a key that has to be enrolled
		}
		return l.admit(access.Proof{})
	}
	proofOf := keyProof
	if rules := l.gate.Config(); rules.Open() || len(rules.Users) == 0 && !l.gate.HasMembers() {
		// Some clients never try "none", so whatever they try instead will do.
		cfg.NoClientAuth, cfg.NoClientAuthCallback = true, anonymous
		cfg.PasswordCallback = func(conn ssh.ConnMetadata, _ []byte) (*ssh.Permissions, error) { return anonymous(conn) }
		proofOf = func(ssh.PublicKey) access.Proof { return access.Proof{} }
	}
	if l.gate.Knows(access.Proof{}) {
		// Beside users, to accept "none" would make every user anonymous, as clients
		// try it first. This method they try after their keys, and it asks nothing.
		cfg.KeyboardInteractiveCallback = func(conn ssh.ConnMetadata, _ ssh.KeyboardInteractiveChallenge) (*ssh.Permissions, error) {
			return anonymous(conn)
		}
	}
	// The first says only whether a key is worth proving.
	cfg.PublicKeyCallback = func(conn ssh.ConnMetadata, key ssh.PublicKey) (*ssh.Permissions, error) {
		if code := l.codeIn(conn); l.gate.IsAlive(code) {
			return &ssh.Permissions{}, withBanner(l.gate.MayEnrol(code, keyProof(key)))
		} else if code != "" && !l.gate.Knows(keyProof(key)) || !l.gate.Knows(proofOf(key)) {
			return nil, access.ErrUnknown
		}
		return &ssh.Permissions{}, nil
	}
	cfg.VerifiedPublicKeyCallback = func(conn ssh.ConnMetadata, key ssh.PublicKey, _ *ssh.Permissions, _ string) (*ssh.Permissions, error) {
		if code := l.codeIn(conn); code != "" {
			return l.enrol(code, keyProof(key))
		}
		return l.admit(proofOf(key))
	}
	return cfg
}

func keyProof(key ssh.PublicKey) access.Proof {
	return access.Proof{Fingerprint: ssh.FingerprintSHA256(key)}
}

// withBanner has the client show an error, if there is one.
func withBanner(err error) error {
	if err == nil {
		return nil
	}
	return &ssh.BannerError{Err: err, Message: "forthbay: " + err.Error() + "\r\n"}
}

// admit is the last step of every method.
func (l *login) admit(proof access.Proof) (*ssh.Permissions, error) {
	if l.refusal != nil {
		return nil, l.refusal // a user at their limit must not come in as anonymous
	}
	caller, err := l.gate.Admit(access.SSH, l.socket.RemoteAddr().String(), proof)
	if err == nil {
		l.stay, l.leave, err = caller.Connect(context.Background(), l.socket)
	}
	if l.refusal = err; err != nil {
		return nil, withBanner(err)
	}
	l.caller = caller
	caller.Log.Info("login", "key", proof.Fingerprint)
	return &ssh.Permissions{}, nil
}

// end follows the connection's end.
func (l *login) end() {
	switch {
	case l.caller != nil:
		l.leave()
	case l.tried && l.refusal == nil:
		l.gate.Refuse(access.SSH, l.socket.RemoteAddr().String())
	}
}
