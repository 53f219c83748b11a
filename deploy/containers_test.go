package deploy

import (
	"fmt"
	"io/fs"
	"maps"
	"net"
	"net/http"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"go.yaml.in/yaml/v3"

	"forthbay/config"
	"forthbay/internal/testdaemon"
	"forthbay/internal/testenv"
)

const composeConfig = "compose/forthbay/forthbay.toml"

func TestYAMLParses(t *testing.T) {
	testenv.Must(t, filepath.WalkDir(".", func(name string, _ fs.DirEntry, err error) error {
		if ext := filepath.Ext(name); (ext == ".yaml" || ext == ".yml") && len(readYAML[map[string]yaml.Node](t, name)) == 0 {
			t.Errorf("%s is empty", name)
		}
		return err
	}))
}

// An image is what the Dockerfile promises to the files that run it.
type image struct{ ssh, http, state, configDir, user string }

func readImage(t *testing.T) image {
	environment := imageVariables(t)
	return image{
		ssh: port(t, environment["FORTHBAY_SSH"]), http: port(t, environment["FORTHBAY_HTTP"]),
		state: environment["FORTHBAY_STATE"], configDir: path.Join(environment["XDG_CONFIG_HOME"], "forthbay"),
		user: findAll(t, `^USER (\d+)`, testenv.Text(t, "Dockerfile"))[0],
	}
}

func port(t *testing.T, address string) string {
	t.Helper()
	_, port, err := net.SplitHostPort(address)
	testenv.Must(t, err)
	return port
}

func TestDockerfile(t *testing.T) {
	image, file := readImage(t), testenv.Text(t, "Dockerfile")
	equal(t, "the SSH port", image.ssh, port(t, config.Default().SSH))
	equal(t, "the HTTP port", image.http, port(t, config.Default().HTTP))
	equal(t, "the exposed ports", findAll(t, `^EXPOSE (.*)`, file)[0], image.ssh+" "+image.http)
	equal(t, "the volume", findAll(t, `^VOLUME (.*)`, file)[0], image.state)
	equal(t, "the volume's owner", findAll(t, `--chown=(\d+).* `+image.state, file)[0], image.user)
	equal(t, "Go", findAll(t, `golang:(\S+)`, file)[0], findAll(t, `^go (\d+\.\d+)`, testenv.Text(t, "../go.mod"))[0])
}

func TestCompose(t *testing.T) {
	image := readImage(t)
	services := readYAML[struct {
		Services map[string]struct {
			Ports, Volumes []string
			Environment    map[string]string
		}
	}](t, "compose/compose.yaml")[0].Services

	// The host's side of a path, or the name of its volume.
	source := func(service, inside string) string {
		for _, volume := range services[service].Volumes {
			parts := strings.Split(volume, ":")
			if rest, ok := strings.CutPrefix(inside, parts[1]); ok && strings.HasPrefix(parts[0], ".") {
				return path.Join("compose", parts[0], rest)
			} else if ok {
				return parts[0]
			}
		}
		return ""
	}
	provider := findAll(t, `path: (.*)`, testenv.Text(t, "grafana/provisioning/dashboards/forthbay.yaml"))[0]
	for _, tt := range []struct{ service, inside, want string }{
		{"forthbay", image.state, "machines"},
		{"forthbay", image.configDir + "/forthbay.toml", composeConfig},
		{"prometheus", "/etc/prometheus/prometheus.yml", prometheusConfig},
		{"grafana", "/etc/grafana/provisioning", "grafana/provisioning"},
		{"grafana", provider, path.Dir(dashboardFile)},
		{"grafana", services["grafana"].Environment["GF_DASHBOARDS_DEFAULT_HOME_DASHBOARD_PATH"], dashboardFile},
	} {
		equal(t, tt.service+"'s "+tt.inside, source(tt.service, tt.inside), tt.want)
	}

	var listeners []string
	for name, service := range services {
		for _, published := range service.Ports {
			parts := strings.Split(published, ":")
			equal(t, name+"'s published address", parts[0], "127.0.0.1")
			listeners = append(listeners, name+":"+parts[len(parts)-1])
		}
	}
	target := findAll(t, `targets: \["(.*?)"`, testenv.Text(t, prometheusConfig))[0]
	dataSource := findAll(t, `url: http://(.*)`, testenv.Text(t, "grafana/provisioning/datasources/prometheus.yaml"))[0]
	equal(t, "Prometheus's target", target, "forthbay:"+image.http)
	sameSet(t, "listeners", listeners, []string{"forthbay:" + image.ssh, target, dataSource, "grafana:3000"})

	response, _ := testdaemon.Start(t, testenv.Text(t, composeConfig)).Request(http.MethodGet, "/metrics", "Host", target)
	equal(t, "the status of a scrape", response.StatusCode, http.StatusOK)
}

// An object has the fields of any Kubernetes kind that the tests look at.
type object struct {
	Kind     string
	Metadata struct {
		Name string
	}
	StringData map[string]string `yaml:"stringData"`
	Spec       struct {
		ServiceName string `yaml:"serviceName"`
		Replicas    int
		Ports       []struct {
			Port       string
			TargetPort string `yaml:"targetPort"`
		}
		Template   *object
		Claims     []object `yaml:"volumeClaimTemplates"`
		Containers []container
		Security   struct {
			RunAsUser string `yaml:"runAsUser"`
		} `yaml:"securityContext"`
		Endpoints []endpoint `yaml:"podMetricsEndpoints"`
	}
}

type container struct {
	Ports []struct {
		Name string
		Port string `yaml:"containerPort"`
	}
	Mounts []struct {
		Name string
		Path string `yaml:"mountPath"`
	} `yaml:"volumeMounts"`
	Startup   probe `yaml:"startupProbe"`
	Readiness probe `yaml:"readinessProbe"`
}

type probe struct {
	Get endpoint `yaml:"httpGet"`
}

type endpoint struct{ Path, Port string }

func kubernetes(t *testing.T, kind string) object {
	t.Helper()
	objects := append(readYAML[object](t, "kubernetes/forthbay.yaml"), readYAML[object](t, "kubernetes/podmonitor.yaml")...)
	at := slices.IndexFunc(objects, func(o object) bool { return o.Kind == kind })
	if at < 0 {
		t.Fatalf("there is no %s", kind)
	}
	return objects[at]
}

func kubernetesConfig(t *testing.T) string {
	return kubernetes(t, "Secret").StringData["forthbay.toml"]
}

func TestKubernetes(t *testing.T) {
	image, set, service := readImage(t), kubernetes(t, "StatefulSet"), kubernetes(t, "Service")
	pod := set.Spec.Template.Spec
	c := pod.Containers[0]
	equal(t, "the user", pod.Security.RunAsUser, image.user)
	equal(t, "the service", set.Spec.ServiceName, service.Metadata.Name)

	ports, mounts := map[string]string{}, map[string]string{}
	for _, p := range c.Ports {
		ports[p.Name] = p.Port
	}
	for _, m := range c.Mounts {
		mounts[m.Name] = m.Path
	}
	sameSet(t, "the container's ports", slices.Collect(maps.Values(ports)), []string{image.ssh, image.http})
	for _, p := range service.Spec.Ports {
		equal(t, "the port behind "+p.Port, ports[p.TargetPort], p.Port) // a headless service maps no ports
	}
	equal(t, "the pod's own volume", mounts[set.Spec.Claims[0].Metadata.Name], image.state)
	equal(t, "the configuration", mounts["config"], image.configDir)

	daemon := newSite(t, uncomment(kubernetesConfig(t))).Start()
	answers := func(e endpoint, headers ...string) {
		response, _ := daemon.Request(http.MethodGet, e.Path, headers...)
		equal(t, "the port of "+e.Path, ports[e.Port], image.http)
		equal(t, "the status of "+e.Path, response.StatusCode, http.StatusOK)
	}
	answers(c.Startup.Get)
	answers(c.Readiness.Get)
	answers(kubernetes(t, "PodMonitor").Spec.Endpoints[0], "Authorization", "Bearer "+token)
	for i := range set.Spec.Replicas {
		answers(c.Readiness.Get, "Host", fmt.Sprintf("%s-%d.%s", set.Metadata.Name, i, service.Metadata.Name))
	}
}

func TestGoKnowsOfTheMemoryLimit(t *testing.T) {
	for _, file := range []string{"compose/compose.yaml", "kubernetes/forthbay.yaml"} {
		text := testenv.Text(t, file)
		var soft, hard config.Size
		testenv.Must(t, soft.UnmarshalText([]byte(findAll(t, `GOMEMLIMIT\D+(\d+MiB)`, text)[0])))
		testenv.Must(t, hard.UnmarshalText([]byte(findAll(t, `(?:mem_limit|limits: \{memory): (\d+)[gG]`, text)[0]+"GiB")))
		if soft > hard*9/10 || soft < 2*config.Default().Limits.Transfers {
			t.Errorf("%s: GOMEMLIMIT is %v under a limit of %v", file, soft, hard)
		}
	}
}
