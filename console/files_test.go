package console_test

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/pkg/sftp"

	"forthbay/internal/testdaemon"
	"forthbay/internal/testenv"
)

func upload(files *sftp.Client, name, content string) error {
	f, err := files.Create(name)
	if err != nil {
		return err
	}
	_, err = io.WriteString(f, content)
	return errors.Join(err, f.Close())
}

func download(files *sftp.Client, name string) (string, error) {
	f, err := files.Open(name)
	if err != nil {
		return "", err
	}
	defer f.Close()
	content, err := io.ReadAll(f)
	return string(content), err
}

func openDrives(t *testing.T, client *testdaemon.Client) *sftp.Client {
	files, err := sftp.NewClient(client.Client)
	testenv.Must(t, err)
	return files
}

func TestScp(t *testing.T) {
	t.Parallel()
	d := testdaemon.Start(t, "[limits]\ndrive_size = \"2MiB\"\n[machines.cpm]\n[machines.rfo]")
	scp := func(wantFailure string, arguments ...string) {
		t.Helper()
		command := d.OpenSSH("scp", arguments...)
		command.Dir = d.Dir
		output, err := command.CombinedOutput()
		if (err == nil) != (wantFailure == "") || !strings.Contains(string(output), wantFailure) {
			t.Errorf("scp %v: %v, %q; want the failure %q", arguments, err, output, wantFailure)
		}
	}
	// Each is shorter than the one before, which it replaces.
	for _, content := range []string{everyByte(), "text\r\nwith no padding\x1a\x1a", "x", ""} {
		d.WriteFile("lib.fth", content)
		for _, drive := range []string{"", "B:"} {
			scp("", "-p", "lib.fth", "cpm@127.0.0.1:"+drive)
			scp("", "cpm@127.0.0.1:"+drive+"lib.fth", "back")
			got, err := os.ReadFile(filepath.Join(d.Dir, "back"))
			testenv.Must(t, err)
			wantSame(t, string(got), content)
			if len(content) > 1<<20 {
				break // there is no room for two
			}
		}
	}
	d.WriteFile("odd<name", "x")
	d.WriteFile("big", strings.Repeat("x", 3<<20))
	scp("cannot hold", "odd<name", "cpm@127.0.0.1:")
	scp("limits.drive_size", "big", "cpm@127.0.0.1:")
	scp("No such file", "cpm@127.0.0.1:big", "back")
	scp("without -O", "-O", "lib.fth", "cpm@127.0.0.1:")
	scp("rfo has no drives", "lib.fth", "rfo@127.0.0.1:")
	scp("there is no machine", "lib.fth", "nope@127.0.0.1:")
}

func TestSftpCommand(t *testing.T) {
	d := testdaemon.Start(t, "[machines.cpm]")
	d.WriteFile("a.txt", "hello")
	command := d.OpenSSH("sftp", "-b", "-", "cpm@127.0.0.1")
	command.Dir, command.Stdin = d.Dir, strings.NewReader("put a.txt\nput a.txt gone\nrm gone\nrename a.txt B/b.txt\ncd B:\nls -l\n")
	if output, err := command.CombinedOutput(); err != nil || !strings.Contains(string(output), "B.TXT") {
		t.Fatalf("%v: %s", err, output)
	}
	wantResult(t, d.Run("cpm", "TYPE B:B.TXT", ""), 0, "hello")
	wantResult(t, d.Run("cpm", "DIR GONE", ""), 0, "NO FILE")
}

func TestNoPathLeavesTheDrives(t *testing.T) {
	d := testdaemon.Start(t, "[machines.cpm]")
	files := openDrives(t, d.Login("cpm"))
	outside := d.WriteFile("host.txt", "the host's")
	for _, path := range []string{outside, "../../../../../.." + outside, "B:/../.." + outside} {
		if got, err := download(files, path); err == nil {
			t.Errorf("read %q from %s", got, path)
		}
		if upload(files, path, "the guest's") == nil || files.Remove(path) == nil || files.Symlink(path, "link") == nil {
			t.Errorf("changed %s", path)
		}
	}
}

func TestCutUploadChangesNothing(t *testing.T) {
	d := testdaemon.Start(t, "[machines.cpm]")
	client := d.Login("cpm")
	files := openDrives(t, client)
	testenv.Must(t, upload(files, "a.txt", "whole"))
	f, err := files.Create("a.txt")
	testenv.Must(t, err)
	_, err = io.WriteString(f, "ha")
	testenv.Must(t, errors.Join(err, client.Close()))
	awaitMetric(t, d, `forthbay_sessions_active{machine="cpm",transport="sftp"}`, 0)
	if got, err := download(openDrives(t, d.Login("cpm")), "a.txt"); got != "whole" {
		t.Errorf("the file holds %q, %v", got, err)
	}
}

func TestFileNamedLikeADrive(t *testing.T) {
	files := openDrives(t, testdaemon.Start(t, "[machines.cpm]").Login("cpm"))
	testenv.Must(t, upload(files, "c", "one letter"))
	if got, err := download(files, "A:C"); got != "one letter" {
		t.Errorf("the file holds %q, %v", got, err)
	}
}

func TestOpenFilesAreBounded(t *testing.T) {
	files := openDrives(t, testdaemon.Start(t, "[machines.cpm]").Login("cpm"))
	for range 40 { // what is closed does not count
		testenv.Must(t, upload(files, "a", "x"))
		_, listErr := files.ReadDir("/")
		_, readErr := download(files, "a")
		testenv.Must(t, errors.Join(listErr, readErr))
	}
	for opened := 0; ; opened++ {
		if _, err := files.Open("a"); err != nil {
			if opened != 16 || !strings.Contains(err.Error(), "open at once") {
				t.Errorf("after %d files: %v", opened, err)
			}
			return
		}
	}
}

func TestTruncatedAttributesAreRefused(t *testing.T) {
	d := testdaemon.Start(t, "[machines.cpm]")
	session, err := d.Login("cpm").NewSession()
	testenv.Must(t, err)
	out, outErr := session.StdoutPipe()
	in, inErr := session.StdinPipe()
	testenv.Must(t, errors.Join(outErr, inErr, session.RequestSubsystem("sftp")))
	line := &testdaemon.Line{Transcript: testdaemon.Record(t, out), Keys: in}
	line.Type("\x00\x00\x00\x05\x01\x00\x00\x00\x03")
	// SETSTAT of "a", which announces a size and gives none.
	line.Type("\x00\x00\x00\x0e\x09\x00\x00\x00\x01\x00\x00\x00\x01a\x00\x00\x00\x01")
	line.Expect("bad message")
}
