package console_test

import (
	"errors"
	"io"
	"io/fs"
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
	scp("there is no folder A:absent", "lib.fth", "cpm@127.0.0.1:absent/")
	scp("without -O", "-O", "lib.fth", "cpm@127.0.0.1:")
	scp("rfo has no drives", "lib.fth", "rfo@127.0.0.1:")
	scp("there is no machine", "lib.fth", "nope@127.0.0.1:")
}

func TestSftpCommand(t *testing.T) {
	d := testdaemon.Start(t, "[machines.cpm]")
	d.WriteFile("a.txt", "hello")
	if output := sftpBatch(t, d, "put a.txt\nput a.txt gone\nrm gone\nrename a.txt B/b.txt\ncd B:\nls -l\n"); !strings.Contains(output, "B.TXT") {
		t.Fatal(output)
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

// sftpBatch runs OpenSSH's sftp in the site's folder.
func sftpBatch(t *testing.T, d *testdaemon.Daemon, commands string) string {
	t.Helper()
	command := d.OpenSSH("sftp", "-b", "-", "cpm@127.0.0.1")
	command.Dir, command.Stdin = d.Dir, strings.NewReader(commands)
	output, err := command.CombinedOutput()
	if err != nil {
		t.Fatalf("%v: %s", err, output)
	}
	return string(output)
}

func TestResumedUploadIsExact(t *testing.T) {
	d := testdaemon.Start(t, "[machines.cpm]")
	whole := everyByte()
	d.WriteFile("start", whole[:1000])
	d.WriteFile("whole", whole)
	sftpBatch(t, d, "put start game.dat\nreput whole game.dat\nget game.dat back\n")
	wantSame(t, testenv.Text(t, filepath.Join(d.Dir, "back")), whole)
}

func TestFailedRenameKeepsTheFile(t *testing.T) {
	d := testdaemon.Start(t, "[machines.cpm]")
	files, content := openDrives(t, d.Login("cpm")), strings.Repeat("x", 256<<10)
	testenv.Must(t, errors.Join(upload(files, "a.dat", content), upload(files, "other", "y")))
	testenv.Must(t, d.Reload("[limits]\ndrive_size = \"64KiB\"\n[machines.cpm]"))
	for _, target := range []string{"what?", "other"} {
		if files.Rename("a.dat", target) == nil {
			t.Errorf("the rename to %s succeeded", target)
		}
	}
	testenv.Must(t, files.Rename("a.dat", "B:b.dat"))
	got, err := download(files, "B:b.dat")
	testenv.Must(t, err)
	wantSame(t, got, content)
}

func TestProjectIsCopiedWhole(t *testing.T) {
	d := testdaemon.Start(t, "[machines.cpm]")
	project := map[string]string{"c/main.fth": "1", "c/.editorconfig": "2", "c/lib/String-Utils.fth": "3", "top.fth": "4", "Long-Name.FTH": "5"}
	for name, content := range project {
		testenv.Must(t, os.MkdirAll(filepath.Join(d.Dir, filepath.Dir(name)), 0o700))
		d.WriteFile(name, content)
	}
	scp := func(arguments ...string) {
		t.Helper()
		command := d.OpenSSH("scp", arguments...)
		command.Dir = d.Dir
		if output, err := command.CombinedOutput(); err != nil || len(output) > 0 {
			t.Fatalf("scp %v: %v, %s", arguments, err, output)
		}
	}
	for range 2 {
		scp("-r", "c", "top.fth", "Long-Name.FTH", "cpm@127.0.0.1:")
	}
	scp("top.fth", "cpm@127.0.0.1:B:user3/")
	wantResult(t, d.Run("cpm", "", "USER 3\nDIR B:\n"), 0, "TOP")

	for pattern, want := range map[string]string{
		"c":     "c/.editorconfig=2 c/lib/String-Utils.fth=3 c/main.fth=1",
		"*.fth": "Long-Name.fth=5 top.fth=4", "*.FTH": "Long-Name.FTH=5 TOP.FTH=4", "*.[fF]*": "Long-Name.FTH=5 TOP.FTH=4",
		"c/lib/s*": "string-utils.fth=3",
	} {
		into := t.TempDir()
		scp("-r", "cpm@127.0.0.1:"+pattern, into)
		var got []string
		testenv.Must(t, fs.WalkDir(os.DirFS(into), ".", func(name string, entry fs.DirEntry, err error) error {
			if err == nil && !entry.IsDir() {
				got = append(got, name+"="+testenv.Text(t, filepath.Join(into, name)))
			}
			return err
		}))
		if strings.Join(got, " ") != want {
			t.Errorf("%s gave %v, want %s", pattern, got, want)
		}
	}
}

// These are the steps of WinSCP's uploads, and of `sed -i` and `df` on sshfs.
func TestFileIsReplacedByWayOfAnother(t *testing.T) {
	files := openDrives(t, testdaemon.Start(t, "[machines.cpm]").Login("cpm"))
	testenv.Must(t, errors.Join(files.Remove("ANTFORTH.COM"), upload(files, "GAME.DAT", "old")))
	f, err := files.Create("GAME.DAT.filepart")
	testenv.Must(t, err)
	_, err = io.WriteString(f, "new")
	testenv.Must(t, errors.Join(err, f.Chown(1, 1), f.Chmod(0o600), files.PosixRename("GAME.DAT.filepart", "GAME.DAT"), f.Close()))
	entries, err := files.ReadDir("/")
	testenv.Must(t, err)
	if got, err := download(files, "game.dat"); got != "new" || len(entries) != 1 {
		t.Errorf("the file holds %q (%v), among %d", got, err, len(entries))
	}
	if space, err := files.StatVFS("/"); err != nil || space.TotalSpace() != 8<<20 || space.FreeSpace() != 8<<20-1<<10 {
		t.Errorf("the space is %+v, %v", space, err)
	}
}

func TestOpenFilesAreChargedToTheirUser(t *testing.T) {
	s := startSchool(t, "", `transfers_per_user = "8MiB"`)
	testenv.Must(t, upload(openDrives(t, s.Login("cpm", s.ada)), "big", strings.Repeat("x", 3<<20)))
	var open []*sftp.File
	for _, flags := range []int{os.O_RDONLY, os.O_RDWR} {
		f, err := openDrives(t, s.Login("cpm", s.ada)).OpenFile("big", flags)
		testenv.Must(t, err)
		open = append(open, f)
	}
	third := openDrives(t, s.Login("cpm", s.ada))
	if _, err := third.Open("big"); err == nil || !strings.Contains(err.Error(), "limits.transfers_per_user") {
		t.Errorf("a third copy: %v", err)
	}
	_, othersErr := openDrives(t, s.Login("cpm", s.grace)).Open("big")
	testenv.Must(t, errors.Join(othersErr, open[1].Close()))
	_, err := third.Open("big")
	testenv.Must(t, err)
}
