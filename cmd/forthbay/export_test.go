package main

import (
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"forthbay/internal/testdaemon"
)

func TestRunOpensAnExport(t *testing.T) {
	site := testdaemon.Start(t, "[machines.rforth]")
	site.Pipe("rforth", ": kept 42 ;")
	export := site.WriteFile("kept.forthbay", site.Ctl("export rforth"))
	for _, tt := range []struct {
		arguments []string
		want      string
	}{
		{[]string{"rforth", export}, "42  ok"},
		{[]string{"rforth", site.WriteFile("no-extension", site.Ctl("export rforth"))}, "42  ok"},
		{[]string{"rforth", export, site.WriteFile("more.fth", ": kept 43 ;\n")}, "43  ok"},
		{[]string{"rforth", filepath.Join(site.State, "machines", "rforth", "journal")}, "42  ok"},
		{[]string{export}, "the machine's type comes before its file"},
		{[]string{"rforth", site.WriteFile("first.fth", ""), export}, "must be the first file"},
		{[]string{"salad", export}, "use `forthbay run rforth`"},
		{[]string{"rforth", site.WriteFile("cut.forthbay", site.Ctl("export rforth")[:100])}, "cut.forthbay: the file is damaged"},
	} {
		command := exec.Command(testdaemon.Binary(t), append([]string{"run"}, tt.arguments...)...)
		command.Stdin = strings.NewReader("kept .")
		if out, err := command.CombinedOutput(); !strings.Contains(string(out), tt.want) || (err == nil) != strings.HasSuffix(tt.want, "ok") {
			t.Errorf("run %s gave %q, %v", tt.arguments, out, err)
		}
	}
}
