package session

import (
	"time"

	"github.com/prometheus/client_golang/prometheus"
)

// usualTransports have series from the start, so that the first session is a rise.
var usualTransports = []string{"ssh", "telnet", "web"}

type hostMetrics struct {
	sessionDuration *prometheus.HistogramVec
	saveDuration    prometheus.Histogram
	saveFailures    prometheus.Counter
	damagedFiles    prometheus.Counter
}

func newHostMetrics() hostMetrics {
	m := hostMetrics{
		sessionDuration: prometheus.NewHistogramVec(prometheus.HistogramOpts{
			Name: "forthbay_session_duration_seconds", Help: "How long the sessions that have ended lasted.",
			Buckets: []float64{0.1, 1, 10, 60, 600, 3600, 6 * 3600, 24 * 3600},
		}, []string{"transport"}),
		saveDuration: prometheus.NewHistogram(prometheus.HistogramOpts{
			Name: "forthbay_save_duration_seconds", Help: "How long it took to write a machine to disk.",
			Buckets: prometheus.ExponentialBuckets(0.0005, 2, 14),
		}),
		saveFailures: prometheus.NewCounter(prometheus.CounterOpts{
			Name: "forthbay_save_failures_total", Help: "Attempts to write a machine to disk that failed.",
		}),
		damagedFiles: prometheus.NewCounter(prometheus.CounterOpts{
			Name: "forthbay_damaged_files_total", Help: "State files that were found damaged and set aside.",
		}),
	}
	for _, transport := range usualTransports {
		m.sessionDuration.WithLabelValues(transport)
	}
	return m
}

func perMachine(name, help string, labels ...string) *prometheus.Desc {
	return prometheus.NewDesc(name, help, append([]string{"machine"}, labels...), nil)
}

var (
	cyclesDesc   = perMachine("forthbay_machine_cycles_total", "Z80 T-states, or instructions on the other CPUs.", "type")
	stateDesc    = perMachine("forthbay_machine_state", "1 for the state that the machine is in, 0 for the others.", "state")
	faultsDesc   = perMachine("forthbay_machine_faults_total", "Faults of the guest.")
	resetsDesc   = perMachine("forthbay_machine_resets_total", "Resets to a new machine.")
	activeDesc   = perMachine("forthbay_sessions_active", "Sessions that are open.", "transport")
	sessionsDesc = perMachine("forthbay_sessions_total", "Sessions that were opened.", "transport")
	bytesDesc    = perMachine("forthbay_console_bytes_total", "Bytes that the guest read (in) and printed (out).", "direction")
	unsavedDesc  = prometheus.NewDesc("forthbay_oldest_unsaved_change_age_seconds", "How long the oldest change that is not on disk has waited; 0 if there is none.", nil, nil)
	residentDesc = prometheus.NewDesc("forthbay_machines_in_memory", "Machines that have not left memory for being idle.", nil, nil)
	droppedDesc  = perMachine("forthbay_console_dropped_bytes_total", "Bytes that viewers missed because they fell behind.")
)

// Collector returns the host's metrics, with those of the visible machines.
func (h *Host) Collector(visible func(machine string) bool) prometheus.Collector {
	return collector{h, visible}
}

type collector struct {
	host    *Host
	visible func(machine string) bool
}

// Describe leaves the collector unchecked, since its series come and go.
func (collector) Describe(chan<- *prometheus.Desc) {}

func (c collector) Collect(out chan<- prometheus.Metric) {
	h := c.host.metrics
	for _, metric := range []prometheus.Collector{h.sessionDuration, h.saveDuration, h.saveFailures, h.damagedFiles} {
		metric.Collect(out)
	}
	var unsaved time.Duration
	for _, m := range c.host.Machines() {
		unsaved = max(unsaved, m.ledger.Unsaved.Age())
		if c.visible(m.Name()) {
			collectMachine(m, out)
		}
	}
	out <- prometheus.MustNewConstMetric(unsavedDesc, prometheus.GaugeValue, unsaved.Seconds())
	out <- prometheus.MustNewConstMetric(residentDesc, prometheus.GaugeValue, float64(c.host.pool.Residents()))
}

func collectMachine(m *Machine, out chan<- prometheus.Metric) {
	status, err := m.Status()
	if err != nil {
		return // it has just been deleted
	}
	report := func(kind prometheus.ValueType, desc *prometheus.Desc, value uint64, labels ...string) {
		out <- prometheus.MustNewConstMetric(desc, kind, float64(value), append([]string{m.Name()}, labels...)...)
	}
	const counter, gauge = prometheus.CounterValue, prometheus.GaugeValue
	report(counter, cyclesDesc, status.counters.Cycles, m.Type())
	report(counter, faultsDesc, status.counters.Faults)
	report(counter, resetsDesc, status.counters.Resets)
	report(counter, bytesDesc, status.counters.BytesIn, "in")
	report(counter, bytesDesc, status.counters.BytesOut, "out")
	report(counter, droppedDesc, m.output.Dropped())
	current := map[State]uint64{status.State: 1}
	for _, state := range states {
		report(gauge, stateDesc, current[state], string(state))
	}

	active := map[string]uint64{}
	for _, transport := range usualTransports {
		active[transport] = 0
	}
	for transport := range status.visits {
		active[transport] = 0
	}
	for _, client := range status.Clients {
		active[client.Transport]++
	}
	for transport, count := range active {
		report(gauge, activeDesc, count, transport)
		report(counter, sessionsDesc, status.visits[transport], transport)
	}
}
