package ssh

import (
	"cmp"

	"golang.org/x/crypto/ssh"

	"forthbay/config"
	"forthbay/console/internal/access"
)

// A login name that is the code of a link enrols the client's key, and leads to
// the invited user's machine. It goes on leading there for that key, since
// people repeat the command that worked.

// codeIn returns "" for any other login name.
func (l *login) codeIn(conn ssh.ConnMetadata) string {
	if l.gate.Host.Machine(conn.User()) != nil {
		return ""
	}
	return access.CodeIn(conn.User())
}

// explainCode speaks before any key is tried, since a client that has none just gives up.
func (l *login) explainCode(conn ssh.ConnMetadata) string {
	switch code := l.codeIn(conn); {
	case code == "":
		return ""
	case l.gate.IsAlive(code):
		return "forthbay: this code enrols your SSH key. If you are refused for having none, run ssh-keygen and try again.\r\n"
	}
	return "forthbay: this code has been used or has expired, so it admits only a key that is enrolled already. Such a key needs no code: log in with your machine's name.\r\n"
}

func (l *login) enrol(code string, key access.Proof) (*ssh.Permissions, error) {
	if !l.gate.IsAlive(code) {
		return l.admit(key)
	}
	if err := l.gate.Enrol(code, key); err != nil {
		return nil, withBanner(err)
	}
	permissions, err := l.admit(key)
	if err == nil {
		l.caller.Log.Info("key enrolled", "key", key.Fingerprint, "machine", l.caller.Home())
	}
	return permissions, err
}

// destination returns the machine that a client who is in has asked for, or the control commands.
func (l *login) destination(conn ssh.ConnMetadata) string {
	if l.codeIn(conn) == "" {
		return conn.User()
	}
	return cmp.Or(l.caller.Home(), config.ControlName)
}
