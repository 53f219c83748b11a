package main

import (
	"fmt"
	"log/slog"
	"os"
	"os/signal"
	"runtime"
	"syscall"

	"forthbay/config"
	"forthbay/console"
)

type configFlags struct {
	Config         string `env:"FORTHBAY_CONFIG" placeholder:"FILE" help:"Configuration file. Default: forthbay/forthbay.toml in XDG_CONFIG_HOME, if it exists."`
	State          string `env:"FORTHBAY_STATE" placeholder:"DIR" help:"Where machines are kept. Default: forthbay in XDG_STATE_HOME."`
	SSH            string `env:"FORTHBAY_SSH" name:"ssh" placeholder:"ADDR" help:"SSH address, or off. Default: 127.0.0.1:2222."`
	Telnet         string `env:"FORTHBAY_TELNET" placeholder:"ADDR" help:"Telnet address, or off. Default: 127.0.0.1:2323."`
	HTTP           string `env:"FORTHBAY_HTTP" name:"http" placeholder:"ADDR" help:"HTTP address, or off. Default: 127.0.0.1:2280."`
	AllowAnonymous *bool  `env:"FORTHBAY_ALLOW_ANONYMOUS" help:"Admit clients that prove no identity, beyond loopback too."`
}

func (f *configFlags) load() (*config.Config, error) {
	cfg, err := config.Load(config.Overrides{
		File: f.Config, State: f.State, SSH: f.SSH, Telnet: f.Telnet, HTTP: f.HTTP, AllowAnonymous: f.AllowAnonymous,
	})
	if err == nil {
		// A file that goes missing must not reload as "no users, open to all".
		f.Config = cfg.File
	}
	return cfg, err
}

type serveCommand struct{ configFlags }

func (c *serveCommand) Run() error {
	signals := make(chan os.Signal, 3)
	signal.Notify(signals, syscall.SIGINT, syscall.SIGTERM, syscall.SIGHUP)
	signal.Ignore(syscall.SIGPIPE) // losing the reader of the log is no reason to die
	// Busy machines leave one processor to the consoles; this makes it a spare one.
	runtime.GOMAXPROCS(runtime.GOMAXPROCS(0) + 1)

	cfg, err := c.load()
	if err != nil {
		return err
	}
	log := slog.New(slog.NewTextHandler(os.Stderr, nil))
	slog.SetDefault(log)
	daemon, err := console.Start(cfg, log)
	if err != nil {
		return err
	}
	fmt.Println(daemon.Directions())

	for <-signals == syscall.SIGHUP {
		if cfg, err = c.load(); err == nil {
			err = daemon.Reload(cfg)
		}
		if err != nil {
			log.Error("the configuration was not reloaded; the old one stays", "error", err)
		} else {
			log.Info("the configuration was reloaded")
		}
	}
	log.Info("stopping")
	return daemon.Close()
}

type checkCommand struct {
	configFlags
	File string `arg:"" optional:"" help:"The same as --config."`
}

func (c *checkCommand) Run() error {
	if c.File != "" {
		c.Config = c.File
	}
	cfg, err := c.load()
	if err != nil {
		return err
	}
	warnings, err := console.Check(cfg)
	for _, warning := range warnings {
		fmt.Fprintln(os.Stderr, "warning:", warning)
	}
	if err != nil {
		return err
	}
	verdict := cfg.File + " is valid"
	if cfg.File == "" {
		verdict = "there is no configuration file, so the defaults hold"
	}
	_, err = fmt.Printf("%s (machines: %d, users: %d)\n", verdict, len(cfg.Machines), len(cfg.Users))
	return err
}
