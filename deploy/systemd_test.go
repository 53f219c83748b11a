package deploy

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"forthbay/internal/testdaemon"
	"forthbay/internal/testenv"
)

const unitFile = "systemd/forthbay.service"

func TestSystemdAcceptsTheUnit(t *testing.T) {
	analyze := testenv.Program(t, "systemd-analyze")
	// systemd wants the command to exist, and it is not installed.
	unit := replace(t, testenv.Text(t, unitFile), "=forthbay serve", "="+testdaemon.Binary(t)+" serve",
		"=forthbay check", "="+testdaemon.Binary(t)+" check")
	path := filepath.Join(t.TempDir(), "forthbay.service")
	testenv.Must(t, os.WriteFile(path, []byte(unit), 0o644))

	// A misspelt setting gets a warning, and status 0.
	if output := run(t, exec.Command(analyze, "verify", path)); strings.Contains(output, "forthbay.service") {
		t.Errorf("systemd warns:\n%s", output)
	}
	run(t, exec.Command(analyze, "security", "--offline=true", "--threshold=15", path))
}

func TestPackageAgreesWithTheUnit(t *testing.T) {
	unit, environment := testenv.Text(t, unitFile), variables(t, unitFile, "Environment=")
	postinst := testenv.Text(t, "package/debian/postinst")
	state := environment["FORTHBAY_STATE"]
	equal(t, "the writable folder", "/var/lib/"+findAll(t, `^StateDirectory=(.*)`, unit)[0], state)
	equal(t, "the account's home", findAll(t, `--home-dir (\S+)`, postinst)[0], state)
	equal(t, "the account", findAll(t, `useradd .* (\S+)$`, postinst)[0], findAll(t, `^User=(.*)`, unit)[0])
	equal(t, "the configuration", testenv.Text(t, "package/debian/conffiles"), environment["FORTHBAY_CONFIG"]+"\n")
}
