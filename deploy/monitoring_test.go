package deploy

import (
	"encoding/json"
	"fmt"
	"net/http"
	"net/url"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/prometheus/common/expfmt"
	"github.com/prometheus/common/model"

	"forthbay/internal/testdaemon"
	"forthbay/internal/testenv"
)

const (
	prometheusConfig = "prometheus/prometheus.yml"
	rulesFile        = "prometheus/rules.yml"
	dashboardFile    = "grafana/dashboards/forthbay.json"
	manual           = "../docs/monitoring.md"
)

func metricsPage(t *testing.T) string {
	_, page := testdaemon.Start(t, "").Request(http.MethodGet, "/metrics")
	return page
}

func TestPromtool(t *testing.T) {
	promtool := testenv.Program(t, "promtool")
	run(t, exec.Command(promtool, "check", "config", prometheusConfig))
	run(t, exec.Command(promtool, "test", "rules", "prometheus/rules_test.yml"))
	lint := exec.Command(promtool, "check", "metrics")
	lint.Stdin = strings.NewReader(metricsPage(t))
	run(t, lint)
}

func TestManualListsTheMetrics(t *testing.T) {
	parser := expfmt.NewTextParser(model.LegacyValidation)
	families, err := parser.TextToMetricFamilies(strings.NewReader(metricsPage(t)))
	testenv.Must(t, err)
	var rows []string
	for name, family := range families {
		if !strings.HasPrefix(name, "go_") && !strings.HasPrefix(name, "process_") {
			var labels []string
			for _, label := range family.GetMetric()[0].GetLabel() {
				labels = append(labels, " `"+label.GetName()+"`")
			}
			rows = append(rows, fmt.Sprintf("`%s` | %s |%s", name, strings.ToLower(family.GetType().String()), strings.Join(labels, ",")))
		}
	}
	sameSet(t, "the table of metrics", findAll(t, "^\\| (`forthbay_\\w+` \\| \\w+ \\|[^|]*) \\|", testenv.Text(t, manual)), rows)
}

func TestEveryRuleIsDocumentedAndTested(t *testing.T) {
	rules := findAll(t, `- (?:record|alert): (.*)`, testenv.Text(t, rulesFile))
	sameSet(t, "the tables of rules", findAll(t, "^\\| `(Forthbay\\w+|\\w+:[\\w:]+)` \\|", testenv.Text(t, manual)), rules)
	tested := findAll(t, `- (?:expr|alertname): (?:round\()?([\w:]+)`, testenv.Text(t, "prometheus/rules_test.yml"))
	sameSet(t, "the tested rules", slices.Compact(slices.Sorted(slices.Values(tested))), rules)
}

// dashboardQueries returns the panels' and variables' queries as Grafana would send them.
func dashboardQueries(t *testing.T) (queries []string) {
	var dashboard struct {
		Panels     []struct{ Targets []struct{ Expr string } }
		Templating struct {
			List []struct{ Type, Query string }
		}
	}
	testenv.Must(t, json.Unmarshal([]byte(testenv.Text(t, dashboardFile)), &dashboard))
	expand := strings.NewReplacer("$instance", ".*", "$machine", ".*", "$__rate_interval", "1m").Replace
	for _, panel := range dashboard.Panels {
		for _, target := range panel.Targets {
			queries = append(queries, expand(target.Expr))
		}
	}
	if len(queries) == 0 {
		t.Fatal("the dashboard has no query")
	}
	// A variable's query becomes the series that have its label.
	labelValues := regexp.MustCompile(`^label_values\((.*), (\w+)\)$`)
	for _, variable := range dashboard.Templating.List {
		if variable.Type == "query" {
			queries = append(queries, labelValues.ReplaceAllString(expand(variable.Query), `$1 unless on ($2) vector(0)`))
		}
	}
	return queries
}

// startPrometheus runs the shipped configuration against a site, faster and with
// the token turned on, and returns Prometheus's address.
func startPrometheus(t *testing.T, site *testdaemon.Site) string {
	site.WriteFile("rules.yml", testenv.Text(t, rulesFile))
	site.WriteFile("forthbay.token", token+"\n")
	file := site.WriteFile("prometheus.yml", replace(t, testenv.Text(t, prometheusConfig),
		"forthbay:2280", site.HTTP, "15s", "500ms", "# authorization:", "authorization:", "#   credentials", "  credentials"))
	command := exec.Command(testenv.Program(t, "prometheus"), "--config.file", file,
		"--web.listen-address", "127.0.0.1:0", "--storage.tsdb.path", filepath.Join(site.Dir, "metrics"))
	log := testdaemon.NewTranscript(t)
	command.Stderr = log
	testenv.Must(t, command.Start())
	t.Cleanup(func() {
		_ = command.Process.Kill()
		_ = command.Wait() // it reports the signal
	})
	return log.Match(regexp.MustCompile(`msg="Listening on".* address=(\S+)\s`))[1]
}

// hasData reports whether a query gives a number. A query that Prometheus refuses ends the test.
func hasData(t *testing.T, address, query string) bool {
	t.Helper()
	response, err := http.Get("http://" + address + "/api/v1/query?query=" + url.QueryEscape(query))
	testenv.Must(t, err)
	defer response.Body.Close()
	if response.StatusCode == http.StatusServiceUnavailable {
		return false // it is still starting
	}
	var answer struct {
		Error string
		Data  struct{ Result model.Vector }
	}
	testenv.Must(t, json.NewDecoder(response.Body).Decode(&answer))
	if answer.Error != "" {
		t.Fatalf("%s: %s", query, answer.Error)
	}
	return slices.ContainsFunc(answer.Data.Result, func(s *model.Sample) bool { return s.Value >= 0 }) // NaN is not
}

func TestPrometheusFeedsTheDashboardAndTheRules(t *testing.T) {
	// With no role for anonymous clients, only the token lets Prometheus in.
	site := testdaemon.NewSite(t, replace(t, uncomment(testenv.Text(t, "forthbay.toml")), `{ salad = "view" }`, "{}"))
	key, line := testdaemon.NewKey(t)
	site.WriteFile("teacher.pub", line)
	daemon := site.Start()
	address := startPrometheus(t, site)
	await := func(query string) {
		testdaemon.Eventually(t, query+" gives data", func() bool { return hasData(t, address, query) })
	}

	// The work comes after the first scrape, or no rate would show it.
	await("up == 1")
	equal(t, "the status of a line of Forth", daemon.Login("antforth", key).Run("2 3 + .", "").Status, 0)
	await(`machine:forthbay_emulated_mhz:rate5m{machine="antforth"} > 0`)

	rules := testenv.Text(t, rulesFile)
	queries := slices.Concat(dashboardQueries(t), findAll(t, `- record: (.*)`, rules),
		findAll(t, `expr: .*?([\w:]*forthbay_[\w:]+(?:\{.*?\})?)`, rules))
	for _, query := range queries {
		await(query)
	}
	equal(t, "an alert on a healthy daemon", hasData(t, address, `ALERTS{alertstate="firing"}`), false)
}
