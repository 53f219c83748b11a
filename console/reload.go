package console

import (
	"errors"
	"fmt"
	"sync"

	"github.com/prometheus/client_golang/prometheus"

	"forthbay/config"
	"forthbay/session"
)

// reloads take turns, and are counted.
type reloads struct {
	sync.Mutex
	failures  prometheus.Counter
	succeeded prometheus.Gauge
}

func newReloads() *reloads {
	r := &reloads{
		failures: prometheus.NewCounter(prometheus.CounterOpts{
			Name: "forthbay_config_reload_failures_total", Help: "Reloads of the configuration that failed.",
		}),
		succeeded: prometheus.NewGauge(prometheus.GaugeOpts{
			Name: "forthbay_config_last_reload_successful", Help: "0 from a failed reload until one succeeds, and else 1.",
		}),
	}
	r.succeeded.Set(1)
	return r
}

// Reread loads the configuration as at the start, applies it as [Daemon.Reload]
// does, and logs the outcome. The warnings are about what may be a slip.
func (d *Daemon) Reread() (warnings []string, err error) {
	d.reloads.Lock()
	defer d.reloads.Unlock()
	cfg, err := d.gate.Config().Reread()
	if err == nil {
		warnings, err = d.apply(cfg)
	}
	if err != nil {
		d.reloads.failures.Inc()
		d.reloads.succeeded.Set(0)
		d.log.Error("the configuration was not reloaded; the old one stays", "error", err)
		return warnings, err
	}
	d.reloads.succeeded.Set(1)
	d.log.Info("the configuration was reloaded")
	return warnings, nil
}

// Reload applies a new configuration, but for its addresses and state folder.
// Only sessions that lose their access or their machine end. On an error nothing
// has changed, unless it says that the users have: a fault of a machine must not
// keep a removed user in.
func (d *Daemon) Reload(cfg *config.Config) error {
	d.reloads.Lock()
	defer d.reloads.Unlock()
	_, err := d.apply(cfg)
	return err
}

func (d *Daemon) apply(cfg *config.Config) (warnings []string, err error) {
	old, next := d.gate.Config(), *cfg
	later := keepFixed(&next, old)
	if err := stanceOf(old).admits(&next); err != nil {
		_, misfits := session.Check(&next, stanceOf(old).Types)
		return nil, errors.Join(err, misfits)
	}
	if err = d.host.Reload(&next); err != nil {
		next.Limits, next.Defaults, next.Machines = old.Limits, old.Defaults, old.Machines
	}
	d.gate.Reload(&next)
	warnings = d.adopted(&next)
	if err != nil {
		return warnings, fmt.Errorf("%w; only the new users and roles have taken effect", err)
	}
	for _, warning := range later {
		d.log.Warn(warning)
	}
	return append(warnings, later...), nil
}

// keepFixed takes back the changes that need a restart, and describes them.
func keepFixed(next, old *config.Config) (warnings []string) {
	const later = " takes effect only at the next start"
	if next.State != old.State || next.SSH != old.SSH || next.Telnet != old.Telnet || next.HTTP != old.HTTP {
		next.State, next.SSH, next.Telnet, next.HTTP = old.State, old.SSH, old.Telnet, old.HTTP
		warnings = append(warnings, "a new address or state folder"+later)
	}
	if (next.Certificate == nil) != (old.Certificate == nil) {
		next.Certificate = old.Certificate
		warnings = append(warnings, "turning HTTPS on or off"+later)
	}
	if next.LogFormat != old.LogFormat {
		next.LogFormat = old.LogFormat
		warnings = append(warnings, "a new log_format"+later)
	}
	return warnings
}

// adopted follows each change of the configuration in force, and logs and returns its warnings.
func (d *Daemon) adopted(cfg *config.Config) (warnings []string) {
	d.level.Set(cfg.Level())
	d.publishStance(cfg)
	var names []string
	for _, m := range d.host.Machines() {
		names = append(names, m.Name())
	}
	warnings = cfg.IdleRoles(names)
	for _, warning := range warnings {
		d.log.Warn("the configuration may hold a slip", "warning", warning)
	}
	return warnings
}

// backstage is the daemon as its gate knows it.
type backstage struct{ *Daemon }

func (b backstage) Metrics() []prometheus.Collector {
	return []prometheus.Collector{b.reloads.failures, b.reloads.succeeded}
}
