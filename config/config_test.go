package config

import (
	"crypto/ed25519"
	"crypto/rand"
	"log/slog"
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"strings"
	"testing"
	"time"

	"golang.org/x/crypto/ssh"

	"forthbay/emulator/catalog"
	"forthbay/internal/testenv"
)

const (
	aliceKey         = "ssh-ed25519 AAAAC3NzaC1lZDI1NTE5AAAAIAABAgMEBQYHCAkKCwwNDg8QERITFBUWFxgZGhscHR4f"
	alice            = "[users.alice]\nkeys = [\"" + aliceKey + "\"]\n"
	configurationDoc = "docs/configuration.md"
)

// load writes files, as names and contents in turn, beside the configuration.
func load(t *testing.T, o Overrides, toml string, files ...string) (*Config, error) {
	t.Helper()
	dir := t.TempDir()
	t.Setenv("XDG_STATE_HOME", dir)
	files = append(files, "f.toml", toml)
	for i := 0; i < len(files); i += 2 {
		if err := os.WriteFile(filepath.Join(dir, files[i]), []byte(files[i+1]), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	o.File = filepath.Join(dir, "f.toml")
	return Load(o)
}

func mustLoad(t *testing.T, toml string, files ...string) *Config {
	t.Helper()
	c, err := load(t, Overrides{}, toml, files...)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func TestNoFile(t *testing.T) {
	t.Setenv("XDG_CONFIG_HOME", t.TempDir())
	t.Setenv("XDG_STATE_HOME", "/state")
	c, err := Load(Overrides{})
	if err != nil {
		t.Fatal(err)
	}
	if c.File != "" || c.State != "/state/forthbay" || c.SSH != "127.0.0.1:2222" || c.AnonymousRoles.On("rfo") != Admin {
		t.Errorf("got %+v", c)
	}
	for _, typ := range catalog.Types() {
		if c.Machines[typ.Name].Type != typ.Name {
			t.Errorf("there is no machine %s", typ.Name)
		}
	}
	if _, err := Load(Overrides{File: "/no/such.toml"}); err == nil {
		t.Error("a file that was asked for by name may be missing")
	}
}

func TestMachinesInheritDefaults(t *testing.T) {
	c := mustLoad(t, `
[defaults]
clock = "7.3728 MHz"
pty = true
boot_files = ["lib.fs"]
[machines]
rfo = { pty = false, menu_key = "^]" }
[machines.lab]
type = "rforth"
clock = "off"
boot_files = []
`, "lib.fs", "\ufeff1\r\n2")
	rfo, lab, created := c.Machines["rfo"], c.Machines["lab"], c.Settings("new", "salad")
	if rfo.Type != "rfo" || rfo.PTY || rfo.Clock != 7_372_800 || rfo.MenuKey != 0x1D || string(rfo.Boot[0]) != "1\n2\n" {
		t.Errorf("rfo: %+v", rfo)
	}
	if lab.Type != "rforth" || !lab.PTY || lab.Clock != 0 || lab.MenuKey != 0x14 || len(lab.Boot) != 0 || lab.UnattendedCPU != 0.1 {
		t.Errorf("lab: %+v", lab)
	}
	if created.Type != "salad" || !created.PTY || len(created.Boot) != 1 {
		t.Errorf("a created machine: %+v", created)
	}
}

func TestUnits(t *testing.T) {
	l := mustLoad(t, "[limits]\ndrive_size = 1_000\nscrollback = \"1.5KiB\"\nimport_size = \"2 MB\"\nstall = \"2m\"").Limits
	if l.DriveSize != 1000 || l.Scrollback != 1536 || l.ImportSize != 2_000_000 || l.Stall != Duration(2*time.Minute) {
		t.Errorf("got %+v", l)
	}
}

func TestOverridesBeatTheFile(t *testing.T) {
	c, err := load(t, Overrides{SSH: Off}, "ssh = \"0.0.0.0:22\"\ntelnet = \"localhost:23\"\nstate = \"here\"")
	if err != nil || c.SSH != Off || c.Telnet != "localhost:23" || c.State != filepath.Join(filepath.Dir(c.File), "here") {
		t.Errorf("got %+v, %v", c, err)
	}
}

func TestFlagsAsPeopleTypeThem(t *testing.T) {
	home := t.TempDir()
	t.Setenv("HOME", home)
	testenv.Must(t, os.WriteFile(filepath.Join(home, "key.pub"), []byte(aliceKey), 0o600))
	c, err := load(t, Overrides{Admin: "~/key.pub", LogLevel: "WARN"}, `log_format = "JSON"`)
	if err != nil || len(c.Users["admin"].Fingerprints) != 1 || c.Level() != slog.LevelWarn || c.LogFormat != "json" {
		t.Errorf("got %+v (%v)", c, err)
	}
}

func TestRoles(t *testing.T) {
	c := mustLoad(t, alice+`roles = { "class-*" = "view", "class-a?" = "use", demo = "admin" }`)
	for machine, want := range map[string]Role{"class-b1": View, "class-a1": Use, "demo": Admin, "demo2": NoRole} {
		if got := c.Users["alice"].Roles.On(machine); got != want {
			t.Errorf("on %s: %v, want %v", machine, got, want)
		}
	}
	for toml, want := range map[string]Role{
		"":                                 Admin,
		`ssh = ":22"` + "\n" + alice:       NoRole,
		"allow_anonymous = true\n" + alice: View,
		"allow_anonymous = true\nanonymous_roles = { rfo = \"use\" }\n" + alice: Use,
	} {
		if got := mustLoad(t, toml).AnonymousRoles.On("rfo"); got != want {
			t.Errorf("anonymous under %q: %v, want %v", toml, got, want)
		}
	}
}

func TestKeyFile(t *testing.T) {
	c := mustLoad(t, "[users.bob]\nauthorized_keys = \"keys\"", "keys", "\ufeff# laptop\r\n\r\nrestrict,pty "+aliceKey+" bob@laptop")
	if got, want := c.Users["bob"].Fingerprints, mustLoad(t, alice).Users["alice"].Fingerprints; len(got) != 1 || got[0] != want[0] {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestMistakes(t *testing.T) {
	for _, tt := range []struct{ toml, want string }{
		{"\nsssh = \"off\"", "line 2: sssh: there is no such setting"},
		{"[machines.rfo]\nclok = 1", "line 2: machines.rfo.clok: there is no such setting"},
		{"[machine.a]\npty = true", "line 1: machine.a: there is no such setting; the choices are state, ssh,"},
		{"[users.a]\nkey = 1", "the choices are keys, authorized_keys, token, roles"},
		{"[machines.rfo]\nssh = \":22\"", "line 2: machines.rfo.ssh: there is no such setting in this table; it belongs at the top"},
		{"[machines.a]\ntype = “rfo”", "line 2: machines.a.type: typographic quotes"},
		{"# caf\xe9", "line 1: this is not UTF-8"},
		{`state = "C:\Users"`, `write \\ for a backslash`},
		{`state = ""`, "line 1: state: must not be empty"},
		{"[limits]\nstall = 1.5", `line 2: limits.stall: "1.5" is not a duration`},
		{"[limits]\nkeepalive = \"1ms\"", "line 2: limits.keepalive: must be 50ms or more"},
		{"[machines.rfo]\nmenu_key = false", "line 2: machines.rfo.menu_key: "},
		{"[users.a]\nkeys = [\"a.pub\"]", "give that as authorized_keys"},
		{"[users.a]\nkeys = [\"\"]", "key 1 is empty"},
		{"[users.a]\nkeys = [\"---- BEGIN SSH2 PUBLIC KEY ----\"]", "ssh-keygen -i"},
		{"[users.a]\nkeys = [\"" + aliceKey + " a@b" + aliceKey + "\"]", "a second key follows"},
		{alice + `roles = "admin"`, `line 3: users.alice.roles: must be a table such as { "*" = "view" }`},
		{alice + `roles = { * = "use" }`, "line 3: users.alice.roles: a pattern needs quotes"},
		{alice + `roles = { "a, b" = "use" }`, "can match no machine"},
		{"[machines.rfo]\npty = \"yes\"", "line 2: machines.rfo.pty: must be true or false"},
		{"[machines.rfo]\nboot_files = \"a\"", "line 2: machines.rfo.boot_files: must be a list"},
		{"[machines.a]\ntype = rfo", "line 2: machines.a.type: a value is text in quotes"},
		{"[[machines]]\nname = \"a\"", "line 1: machines: must be a table such as [machines.NAME], not a TOML array table"},
		{"[machines.a]\ntemplate = \"b\"", "line 2: machines.a.template: there is no machine b in this file"},
		{"[machines.a]\ntemplate = \"b\"\n[machines.b]\ntemplate = \"a\"", "goes round in a circle: a, b, a"},
		{"[machines.rfo]\n[machines.a]\ntype = \"cpm\"\ntemplate = \"rfo\"", "rfo is of type rfo, and this machine of type cpm"},
		{"[machines.rfo]\n[machines.a]\ntemplate = \"rfo\"\nboot_files = []", "line 4: machines.a.boot_files: has no effect beside template"},
		{"[defaults]\ntemplate = \"a\"", "line 2: defaults.template: can be set only for a single machine"},
		{`url = "bay.example"`, `line 1: url: "bay.example" is not an address such as`},
		{`trusted_proxies = ["proxy"]`, `line 1: trusted_proxies: "proxy" is not an address or a range`},
		{`tls_cert = "a.pem"`, "line 1: tls_cert: needs tls_key beside it"},
		{`log_level = "loud"`, `line 1: log_level: "loud" is not a level`},
		{"[machines.rfo]\n[machines.rfo]", "line 2: machines.rfo: "},
		{"[machines.a]\ntype = \"z80\"", `line 2: machines.a.type: there is no machine type "z80"; the types are `},
		{"\n[machines.a]", "line 2: machines.a.type: is missing"},
		{"[machines.ctl]\ntype = \"rfo\"", "line 1: machines.ctl: the name ctl is kept"},
		{"[machines.\"../a\"]\ntype = \"rfo\"", "is not a valid name"},
		{"[machines.rfo]\n[machines.RFO]\ntype = \"rfo\"", "only in case"},
		{"[machines.rfo]\nclock = 8", `line 2: machines.rfo.clock: "8" is not a clock rate`},
		{"[machines.rfo]\nclock = \"fast\"", `line 2: machines.rfo.clock: "fast" is not a clock rate`},
		{"[machines.rfo]\nmenu_key = \"ctrl-c\"", "line 2: machines.rfo.menu_key: "},
		{"[machines.rfo]\nunattended_cpu = nan", "line 2: machines.rfo.unattended_cpu: must be a share"},
		{"[machines.rfo]\nterminal = \"vt100\"", "line 2: machines.rfo.terminal: must be"},
		{"[machines.rfo]\nboot_files = [\"gone\"]", "line 2: machines.rfo.boot_files: open "},
		{"[machines.rfo]\nrom = \"keys\"", "line 2: machines.rfo.rom: a machine of type rfo has no ROM"},
		{"[machines.salad]\nrom = \"empty\"", "the ROM is empty"},
		{"[defaults]\ntype = \"rfo\"", "line 2: defaults.type: can be set only for a single machine"},
		{"[limits]\nsessions = 0", "line 2: limits.sessions: must be more than zero"},
		{"[limits]\nstall = 30", `line 2: limits.stall: "30" is not a duration`},
		{"[limits]\nscrollback = \"lots\"", `line 2: limits.scrollback: "lots" is not a size`},
		{`ssh = "2222"`, `line 1: ssh: "2222" is not an address`},
		{`http = ":2280"`, "line 1: http: :2280 is not a loopback address"},
		{`telnet = "0.0.0.0:23"`, "configure users, or set allow_anonymous = true"},
		{`telnet = "127.0.0.1:2222"`, "is the address of ssh already"},
		{"[users.a]\nroles = {}", "line 1: users.a: could never log in"},
		{"[users.a]\ntoken = \"short\"", "line 2: users.a.token: must be 16 or more"},
		{"[users.a]\nkeys = [\"ssh-rsa nonsense\"]", "line 2: users.a.keys: key 1: this is not a public key"},
		{"[users.a]\nauthorized_keys = \"keys\"", `keys: line 2: forthbay cannot honour the option "from=\"10.0.0.1\""`},
		{"[users.a]\nauthorized_keys = \"private\"", "private: line 1: this is a private key"},
		{alice + strings.ReplaceAll(alice, "alice", "bob"), "line 3: users.bob: has the same key or token as alice"},
		{alice + `roles = { rfo = "root" }`, `line 3: users.alice.roles`},
		{alice + `roles = { rfo = 3 }`, `"3" is not a role`},
		{alice + `roles = { "[" = "use" }`, "line 3: users.alice.roles.[: syntax error in pattern"},
		{"anonymous_roles = { rfo = \"use\" }\n" + alice, "line 1: anonymous_roles: has no effect"},
	} {
		_, err := load(t, Overrides{}, tt.toml, "empty", "",
			"keys", "\nfrom=\"10.0.0.1\" "+aliceKey, "private", "-----BEGIN OPENSSH PRIVATE KEY-----\n")
		if err == nil || !strings.Contains(err.Error(), tt.want) {
			t.Errorf("%q\n got %v\nwant %s", tt.toml, err, tt.want)
		}
	}
}

func TestManualHasEveryKeyAndValidExamples(t *testing.T) {
	manual, err := os.ReadFile(filepath.Join(testenv.Root(), configurationDoc))
	if err != nil {
		t.Fatal(err)
	}
	for _, table := range []reflect.Type{reflect.TypeFor[Config](), reflect.TypeFor[Limits](), reflect.TypeFor[Machine](), reflect.TypeFor[User]()} {
		for field := range table.Fields() {
			if key := field.Tag.Get("toml"); key != "-" && field.IsExported() && !regexp.MustCompile("`\\[?"+key+"[`.\\]]").Match(manual) {
				t.Errorf("%s does not describe %s", configurationDoc, key)
			}
		}
	}
	for _, example := range regexp.MustCompile("(?s)```toml\n(.*?)```").FindAllSubmatch(manual, -1) {
		mustLoad(t, string(example[1]), "lib.fth", "")
	}
}

func TestAllMistakesAreListedAtOnce(t *testing.T) {
	_, err := load(t, Overrides{}, `sssh = "off"
telnet = "23"
[limits]
stall = 30
sessions = "many"
[machines.a]
type = rfo
pty = "yes"
[machines.rfo]
boot_files = ["gone", "lost"]
[users.a]
key = "misspelt"
[users.b]
authorized_keys = "keys"
roles = { rfo = "root" }
`, "keys", "one\n"+aliceKey+"\nthree")
	if err == nil {
		t.Fatal("the file passed")
	}
	var lines []string
	for _, found := range regexp.MustCompile(`f\.toml: line (\d+)`).FindAllStringSubmatch(err.Error(), -1) {
		lines = append(lines, found[1])
	}
	if got, want := strings.Join(lines, " "), "1 2 4 5 7 8 10 10 12 14 14 15"; got != want {
		t.Errorf("the mistakes are on lines %s, want %s:\n%v", got, want, err)
	}
}

func TestIdleRoles(t *testing.T) {
	c := mustLoad(t, alice+`roles = { "*" = "view", "rf?" = "use", made = "use", rfoo = "use" }`)
	if got := c.IdleRoles([]string{"made"}); len(got) != 1 || !strings.Contains(got[0], "line 3: users.alice.roles.rfoo: this role matches no") {
		t.Errorf("got %q", got)
	}
}

func TestCertificateIsRefused(t *testing.T) {
	signer, err := ssh.NewSignerFromKey(ed25519.NewKeyFromSeed(make([]byte, ed25519.SeedSize)))
	testenv.Must(t, err)
	certificate := &ssh.Certificate{Key: signer.PublicKey(), CertType: ssh.UserCert, ValidBefore: 1, ValidPrincipals: []string{"a"}}
	certificate.CriticalOptions = map[string]string{"force-command": "true"}
	testenv.Must(t, certificate.SignCert(rand.Reader, signer))
	_, err = load(t, Overrides{}, "[users.a]\nauthorized_keys = \"keys\"", "keys", string(ssh.MarshalAuthorizedKey(certificate)))
	if err == nil || !strings.Contains(err.Error(), "line 1: this is a certificate") {
		t.Errorf("got %v", err)
	}
}

func TestLimitsFollowThoseThatAreSet(t *testing.T) {
	shared := mustLoad(t, alice+"[limits]\nsessions_per_user = 20\nimport_size = \"1GiB\"").Limits
	if shared.ConnectionsPerUser != 36 || shared.TransfersPerUser != 2<<30 || shared.Transfers != 4<<30 {
		t.Errorf("beside users: %+v", shared)
	}
	if alone := mustLoad(t, "[limits]\nsessions = 9000\nmachines = 8000").Limits; alone.SessionsPerUser != 9000 || alone.MachinesPerUser != 8000 {
		t.Errorf("without users: %+v", alone)
	}
}

func FuzzDecode(f *testing.F) {
	f.Add("ssh = 1\n[machines.a]\ntype = rfo\nboot_files = [\n1,\n]\n" + alice)
	f.Fuzz(func(t *testing.T, source string) {
		if d, complete := decode(Default(), []byte(source)); !complete && d.err() == nil {
			t.Error("the file is refused without a reason")
		}
	})
}
