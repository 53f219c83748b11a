package deploy

import (
	"maps"
	"os/exec"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"forthbay/config"
	"forthbay/internal/testdaemon"
	"forthbay/internal/testenv"
)

func check(t *testing.T, toml string, environment map[string]string) *exec.Cmd {
	command := exec.Command(testdaemon.Binary(t), "check", newSite(t, toml).ConfigFile())
	for name, value := range environment {
		command.Env = append(command.Env, name+"="+value)
	}
	return command
}

func TestConfigurationsPassCheck(t *testing.T) {
	unit, image := variables(t, unitFile, "Environment="), imageVariables(t)
	for _, tt := range []struct {
		name, toml  string
		environment map[string]string
	}{
		{"example", testenv.Text(t, "forthbay.toml"), unit},
		{"compose", testenv.Text(t, composeConfig), image},
		{"kubernetes", kubernetesConfig(t), image},
	} {
		t.Run(tt.name, func(t *testing.T) {
			run(t, check(t, tt.toml, tt.environment))
			run(t, check(t, uncomment(tt.toml), tt.environment))
			for name, user := range load(t, tt.toml).Users {
				equal(t, "the token of "+name, user.Token, "")
			}
		})
	}
}

func TestImageRefusesToBeOpenUnasked(t *testing.T) {
	output, err := check(t, "", imageVariables(t)).CombinedOutput()
	if err == nil || !strings.Contains(string(output), "allow_anonymous") {
		t.Errorf("got %v and %q, want a refusal that names allow_anonymous", err, output)
	}
}

func TestExampleStatesTheDefaults(t *testing.T) {
	example, plain := testenv.Text(t, "forthbay.toml"), load(t, "")
	shipped := load(t, example)
	if shipped.File = plain.File; !reflect.DeepEqual(shipped, plain) {
		t.Errorf("the example gives\n%+v\nand no configuration gives\n%+v", shipped, plain)
	}

	stated := load(t, uncomment(example))
	equal(t, "limits", stated.Limits, config.Default().Limits)
	equal(t, "logging", stated.LogLevel+" "+stated.LogFormat, plain.LogLevel+" "+plain.LogFormat)
	for _, table := range []any{*plain, plain.Limits, plain.Defaults} {
		for field := range reflect.TypeOf(table).Fields() {
			key := field.Tag.Get("toml")
			if key != "" && key != "-" && !regexp.MustCompile(`\b`+key+`\b`).MatchString(example) {
				t.Errorf("the example does not mention %s", key)
			}
		}
	}
	stated.Defaults.BootFiles = nil // it is empty
	if !reflect.DeepEqual(stated.Defaults, plain.Defaults) {
		t.Errorf("the example states %+v, and the defaults are %+v", stated.Defaults, plain.Defaults)
	}
	sameSet(t, "machines", slices.Collect(maps.Keys(stated.Machines)), slices.Collect(maps.Keys(plain.Machines)))
}
