package web

import (
	"net/http"
	"runtime"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/collectors"
	"github.com/prometheus/client_golang/prometheus/promhttp"
	dto "github.com/prometheus/client_model/go"

	"forthbay/config"
	"forthbay/console/internal/access"
	"forthbay/internal/version"
)

// metrics makes a registry for each scrape, since each caller sees their own machines.
func (s *server) metrics(w http.ResponseWriter, r *http.Request, caller *access.Caller) {
	registry := prometheus.NewRegistry()
	registry.MustRegister(
		s.gate.Host.Collector(func(machine string) bool { return caller.Role(machine) >= config.View }),
		s.gate.Failures,
		prometheus.NewGaugeFunc(prometheus.GaugeOpts{
			Name: "forthbay_build_info", Help: "Always 1; the labels say which build this is.",
			ConstLabels: prometheus.Labels{"version": version.String(), "goversion": runtime.Version()},
		}, func() float64 { return 1 }),
		collectors.NewGoCollector(),
		collectors.NewProcessCollector(collectors.ProcessCollectorOpts{}),
	)
	registry.MustRegister(s.gate.Daemon.Metrics()...)
	inTurn := prometheus.GathererFunc(func() ([]*dto.MetricFamily, error) {
		done, err := caller.Turn(r.Context())
		if err != nil {
			return nil, err
		}
		defer done()
		return registry.Gather()
	})
	promhttp.HandlerFor(inTurn, promhttp.HandlerOpts{}).ServeHTTP(w, r)
}
