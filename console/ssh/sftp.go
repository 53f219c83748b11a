package ssh

import (
	"context"
	"errors"
	"io"

	"github.com/pkg/sftp"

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

	drives := &files.Drives{
		Machine: m, Change: ch.session.Control, Explain: ch.Stderr(),
		MaxSize: int64(ch.conn.gate.Config().Limits.DriveSize),
	}
	// The channel must stay open for the exit status, or a good scp fails.
	server := sftp.NewRequestServer(unclosable{ch.Channel}, drives.Handlers())
	served := make(chan error, 1)
	go func() { served <- panics.Catch(server.Serve) }()
	select {
	case err := <-served:
		if errors.Is(err, io.EOF) {
			return nil
		}
		return err
	case <-ctx.Done():
		return context.Cause(ctx)
	}
}

type unclosable struct{ io.ReadWriter }

func (unclosable) Close() error { return nil }
