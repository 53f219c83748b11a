// Package console joins the ways in to a host of machines. Each way in is a
// package below it.
package console

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"sync"
	"syscall"
	"time"

	"github.com/gofrs/flock"
	gossh "golang.org/x/crypto/ssh"

	"forthbay/config"
	"forthbay/console/internal/access"
	"forthbay/console/internal/listen"
	"forthbay/console/pty"
	"forthbay/console/ssh"
	"forthbay/console/telnet"
	"forthbay/console/web"
	"forthbay/session"
)

// drainTime is how long clients have to take the news that the daemon stops.
const drainTime = time.Second

// A Daemon is a running forthbay.
type Daemon struct {
	log     *slog.Logger
	level   *slog.LevelVar
	reloads *reloads
	host    *session.Host
	gate    *access.Gate
	pool    *listen.Pool
	ports   *pty.Ports
	running *flock.Flock // holds the stance

	ssh, telnet, http *net.TCPListener // nil if off
	serving           sync.WaitGroup
}

// Start returns once every machine is loaded and every listener is up.
func Start(cfg *config.Config, log *slog.Logger) (*Daemon, error) {
	level := new(slog.LevelVar)
	level.Set(cfg.Level())
	log = quieten(log, level)
	host, err := session.Open(cfg, log)
	if err != nil {
		return nil, err
	}
	d := &Daemon{log: log, level: level, reloads: newReloads(), host: host, gate: access.NewGate(host, cfg, log), running: flock.New(stanceFile(cfg))}
	d.gate.Daemon = backstage{d}
	d.pool = listen.NewPool(func() config.Limits { return d.gate.Config().Limits }, log)
	if err := d.start(cfg); err != nil {
		return nil, errors.Join(err, d.Close())
	}
	d.adopted(cfg)
	ssh, telnet, http := d.Addresses()
	log.Info("listening", "ssh", ssh, "telnet", telnet, "http", http)
	return d, nil
}

func (d *Daemon) start(cfg *config.Config) error {
	hostKeys, err := ssh.HostKeys(cfg.State)
	if err != nil {
		return err
	}
	for _, key := range hostKeys {
		if cfg.SSH != config.Off {
			d.log.Info("host key", "type", key.PublicKey().Type(), "fingerprint", gossh.FingerprintSHA256(key.PublicKey()))
		}
	}
	if err := d.gate.LoadRegister(); err != nil {
		return err
	}
	if err := errors.Join(bind(&d.ssh, "ssh", cfg.SSH), bind(&d.telnet, "telnet", cfg.Telnet), bind(&d.http, "http", cfg.HTTP)); err != nil {
		return err
	}
	if d.ports, err = pty.NewPorts(cfg.State, d.log); err != nil {
		return err
	}
	d.host.OnChange(func() { d.ports.Update(d.host.Machines()) })

	d.serve(d.ssh, listen.Protocol{Refusal: ssh.Refusal, Trial: d.gate.HasAdmin}, hostKeys.Serve)
	d.serve(d.telnet, listen.Protocol{Refusal: telnet.Refusal}, telnet.Serve)
	// A daemon that is full is still healthy, and has to say so.
	d.serve(d.http, listen.Protocol{Refusal: web.Refusal, Trial: func() bool { return true }}, web.Serve)
	return nil
}

func bind(listener **net.TCPListener, name, address string) error {
	if address == config.Off {
		return nil
	}
	l, err := net.Listen("tcp", address)
	if errors.Is(err, syscall.EADDRINUSE) {
		return fmt.Errorf("cannot listen for %s on %s: address already in use; choose another with --%[1]s, or --%[1]s off", name, address)
	} else if err != nil {
		return fmt.Errorf("cannot listen for %s: %w", name, err)
	}
	*listener = l.(*net.TCPListener)
	return nil
}

func (d *Daemon) serve(l *net.TCPListener, protocol listen.Protocol, serve func(net.Listener, *access.Gate)) {
	if l != nil {
		d.serving.Go(func() { serve(d.pool.Limit(l, protocol), d.gate) })
	}
}

// Addresses returns where the daemon listens; [config.Off] where it does not.
func (d *Daemon) Addresses() (ssh, telnet, http string) {
	address := func(l *net.TCPListener) string {
		if l == nil {
			return config.Off
		}
		return l.Addr().String()
	}
	return address(d.ssh), address(d.telnet), address(d.http)
}

// Close tells the viewers, saves every machine and closes every connection.
func (d *Daemon) Close() error {
	d.log.Info("stopping")
	for _, l := range []*net.TCPListener{d.ssh, d.telnet, d.http} {
		if l != nil {
			l.Close()
		}
	}
	d.serving.Wait()
	err := d.host.Close()
	ctx, cancel := context.WithTimeout(context.Background(), drainTime)
	defer cancel()
	d.gate.Drain(ctx)
	d.pool.Close()
	if d.ports != nil {
		d.ports.Close()
	}
	return errors.Join(err, d.running.Close())
}
