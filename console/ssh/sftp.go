package ssh

import (
	"context"

	"forthbay/config"
	"forthbay/console/ssh/internal/files"
	"forthbay/emulator"
	"forthbay/internal/panics"
)

// serveFiles is the SFTP subsystem.
func (ch *channel) serveFiles(ctx context.Context) error {
	m, err := ch.session.Enter(ch.login, config.Use)
	if err != nil {
		return err
	}
	if err := m.ReadDrives(func(emulator.Drives) error { return nil }); err != nil {
		return err
	}
	client := ch.session.Client()
	client.Transport = "sftp"
	defer m.Visit(client)()

	drives := &files.Drives{Machine: m, Session: ch.session, Explain: ch.messages(), OpenSSH: ch.conn.openSSH}
	served := make(chan error, 1)
	go func() { served <- panics.Catch(func() error { return drives.Serve(ch.Channel) }) }()
	select {
	case err := <-served:
		return err
	case <-ctx.Done():
		return context.Cause(ctx)
	}
}
