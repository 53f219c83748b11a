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
	Config         string `env:"FORTHBAY_CONFIG" placeholder:"FILE" help:"Read the configuration from this file. Default: forthbay/forthbay.toml in XDG_CONFIG_HOME or ~/.config, if it exists."`
	State          string `env:"FORTHBAY_STATE" placeholder:"DIR" help:"Keep the machines in this folder. Default: forthbay in XDG_STATE_HOME or ~/.local/state."`
	SSH            string `env:"FORTHBAY_SSH" name:"ssh" placeholder:"ADDR" help:"Serve SSH on this address; off turns it off. Default: 127.0.0.1:2222."`
	Telnet         string `env:"FORTHBAY_TELNET" placeholder:"ADDR" help:"Serve telnet on this address; off turns it off. Default: 127.0.0.1:2323."`
	HTTP           string `env:"FORTHBAY_HTTP" name:"http" placeholder:"ADDR" help:"Serve HTTP and the browser on this address; off turns it off. Default: 127.0.0.1:2280."`
	AllowAnonymous *bool  `env:"FORTHBAY_ALLOW_ANONYMOUS" help:"Admit clients that prove no identity, even if the daemon has users or listens on a network."`
	Admin          string `env:"FORTHBAY_ADMIN" placeholder:"FILE" help:"Make the owner of the SSH public keys in this file an admin of everything."`
	URL            string `env:"FORTHBAY_URL" name:"url" placeholder:"URL" help:"Start sign-in links with this address, such as https://bay.example.org. By default the daemon guesses it."`
	TLSCert        string `env:"FORTHBAY_TLS_CERT" name:"tls-cert" placeholder:"FILE" help:"Serve HTTPS with this certificate, which a reload renews."`
	TLSKey         string `env:"FORTHBAY_TLS_KEY" name:"tls-key" placeholder:"FILE" help:"Read the certificate's private key from this file."`
	LogLevel       string `env:"FORTHBAY_LOG_LEVEL" placeholder:"LEVEL" choices:"debug,info,warn,error" help:"Log messages of this level and above: debug, info, warn or error. Default: info."`
	LogFormat      string `env:"FORTHBAY_LOG_FORMAT" placeholder:"FORMAT" choices:"text,json" help:"Log as text or json. Default: text."`
}

func (f *configFlags) load() (*config.Config, error) {
	return config.Load(config.Overrides{
		File: f.Config, State: f.State, SSH: f.SSH, Telnet: f.Telnet, HTTP: f.HTTP, AllowAnonymous: f.AllowAnonymous,
		Admin: f.Admin, URL: f.URL, TLSCert: f.TLSCert, TLSKey: f.TLSKey, LogLevel: f.LogLevel, LogFormat: f.LogFormat,
	})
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
	options := &slog.HandlerOptions{Level: slog.LevelDebug} // the daemon obeys log_level
	log := slog.New(slog.NewTextHandler(os.Stderr, options))
	if cfg.LogFormat == "json" {
		log = slog.New(slog.NewJSONHandler(os.Stderr, options))
	}
	slog.SetDefault(log)
	daemon, err := console.Start(cfg, log)
	if err != nil {
		return err
	}
	fmt.Println(daemon.Directions())

	for <-signals == syscall.SIGHUP {
		_, _ = daemon.Reread() // it logs the outcome
	}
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
