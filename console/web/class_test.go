package web_test

import (
	"archive/zip"
	"context"
	"encoding/csv"
	"fmt"
	"io/fs"
	"net/http"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"forthbay/internal/testdaemon"
	"forthbay/internal/testenv"
)

func TestMain(m *testing.M) { testdaemon.Main(m) }

// A student is a row of the CSV that invite prints.
type student struct{ name, machine, link string }

func (s student) code() string { return s.link[strings.LastIndex(s.link, "/")+1:] }

func rosterOfThirty() string {
	roster := "CS 101, autumn;;\r\n;;\r\nFirst name;Last name;Email\r\n" +
		"<img src=x>;Zoë;z@x.org\r\n李;明;l@x.org\r\n=1+1;O'Neill;o@x.org\r\nWei;Li;w1@x.org\r\nWei;Li;w2@x.org\r\n"
	for i := range 25 {
		roster += fmt.Sprintf("Student;%c;s%[1]c@x.org\r\n", 'A'+i)
	}
	return "\ufeff" + roster
}

// teach runs the three commands of docs/teaching.md. The first three students
// join through inBrowser, and the others by turns over HTTP and over SSH.
func teach(t *testing.T, inBrowser func(d *testdaemon.Site, s student, work, answer string)) {
	site := testdaemon.NewSite(t, "")
	key := filepath.Join(site.Dir, "id")
	testenv.Must(t, exec.Command(testenv.Program(t, "ssh-keygen"), "-q", "-t", "ed25519", "-N", "", "-f", key).Run())
	teacher := func(login, input string, command ...string) string {
		t.Helper()
		ssh := site.OpenSSH("ssh", append([]string{"-T", login + "@127.0.0.1"}, command...)...)
		var remarks strings.Builder
		ssh.Stdin, ssh.Stderr = strings.NewReader(input), &remarks
		output, err := ssh.Output()
		if err != nil {
			t.Fatalf("%v: %v: %s", command, err, &remarks)
		}
		return string(output)
	}

	daemon := site.Spawn("--admin", key+".pub")
	teacher("ctl", "", "create", "lesson", "antforth")
	teacher("lesson", ": square dup * ;\n")
	rows, err := csv.NewReader(strings.NewReader(teacher("ctl", rosterOfThirty(), "invite", "cs101", "--template", "lesson"))).ReadAll()
	if err != nil || len(rows) != 31 || strings.Join(rows[0], ",") != "name,machine,link" || rows[3][0] != "'=1+1 O'Neill" {
		t.Fatalf("invite printed %q (%v)", rows, err)
	}

	// Nothing of an invitation lives only in memory.
	daemon.Crash()
	site.Spawn("--admin", key+".pub")
	answers := map[string]string{}
	for i, row := range rows[1:] {
		s, n := student{row[0], row[1], row[2]}, 100+i
		work := fmt.Sprintf(`S" MINE.TXT" W/O CREATE-FILE THROW CLOSE-FILE THROW %d square .`, n)
		answers[s.machine] = fmt.Sprint(n*n, "  ok")
		switch {
		case i < 3:
			inBrowser(site, s, work, answers[s.machine])
		case i%2 == 0:
			overHTTP(t, site, s, work, answers[s.machine])
		default:
			overSSH(t, site, s, work)
		}
	}

	file := teacher("ctl", "", "collect", "cs101-*")
	archive, err := zip.NewReader(strings.NewReader(file), int64(len(file)))
	testenv.Must(t, err)
	for machine, answer := range answers {
		for name, want := range map[string]string{"transcript.txt": answer, "screen.txt": answer, "files/A/MINE.TXT": "", machine + ".forthbay": "forthbay"} {
			if content, err := fs.ReadFile(archive, machine+"/"+name); err != nil || !strings.Contains(string(content), want) {
				t.Errorf("%s/%s lacks %q (%v)", machine, name, want, err)
			}
		}
	}
	if users := teacher("ctl", "", "users"); len(answers) != 30 || strings.Count(users, " joined ") != 30 {
		t.Errorf("there are %d machines, and the users are\n%s", len(answers), users)
	}
}

// overHTTP does what the page does.
func overHTTP(t *testing.T, site *testdaemon.Site, s student, work, answer string) {
	stranger := client{t, site, http.Header{}}
	cookie := stranger.start("POST /join", s.code()).Cookies()[0]
	stranger.want(http.StatusGone, "POST /join", s.code())
	c := client{t, site, http.Header{"Cookie": {cookie.Name + "=" + cookie.Value}}}
	if list := c.want(http.StatusOK, "GET /machines", ""); !strings.Contains(list, `"total":1,`) {
		t.Errorf("%s sees %s", s.machine, list)
	}
	console := c.attach(s.machine)
	console.Type(work + "\r")
	console.Expect(answer)
}

func overSSH(t *testing.T, site *testdaemon.Site, s student, work string) {
	key, _ := testdaemon.NewKey(t)
	if r := site.Login(s.code(), key).Run(work, ""); r.Status != 0 {
		t.Errorf("%s: %+v", s.machine, r)
	}
	if r := site.Login("lesson", key).Run("1 .", ""); r.Status != 2 || strings.Count(r.Err, "cs101-") != 1 {
		t.Errorf("%s at the lesson: %+v", s.machine, r)
	}
}

func TestClassOfThirty(t *testing.T) {
	teach(t, func(site *testdaemon.Site, s student, work, answer string) { overHTTP(t, site, s, work, answer) })
}

// classInChromium has its students share one browser, as in a computer room.
func classInChromium(t *testing.T, browser context.Context) {
	var b tab
	teach(t, func(site *testdaemon.Site, s student, work, answer string) {
		link := "http://" + site.HTTP + "/#/join/" + s.code() // the restart has changed the port
		if b.ctx == nil {
			b = openTab(t, browser, link)
		} else {
			evaluate[string](b, fmt.Sprintf("location.href = %q", link))
			b.answer("Use this link?", "")
		}
		b.awaitText("#user", strings.TrimPrefix(s.name, "'"))
		b.awaitText("#name", s.machine)
		b.awaitText(terminal, "square")
		b.click(".xterm")
		b.press(work + kb.Enter)
		b.awaitText(terminal, answer)

		b.do(chromedp.Navigate("about:blank"), chromedp.Navigate(link))
		b.awaitText(terminal, answer)
	})

	b.click("#add-device")
	b.await(`[...document.querySelectorAll(".question input")].map(field => field.value).join().match(/join\/(\w+),ssh -p \d+ \1@/) !== null`)
	b.answer("Add a device", "")
	b.click("#sign-out")
	b.answer("Sign out?", "")
	b.awaitText("#sign-in", "Sign in")
	evaluate[string](b, `location.hash = "/join/`+strings.Repeat("a", 26)+`"`)
	b.awaitText("#sign-in-problem", "has been used, or has expired")
}
