package console_test

import (
	"errors"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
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

func TestWritesMayComeInAnyOrder(t *testing.T) {
	const start, piece = 1000, 7000
	files, whole := openDrives(t, testdaemon.Start(t, "[machines.cpm]").Login("cpm")), everyByte()[:start+40*piece]
	for _, c := range []struct {
		name         string
		flags, first int // the offset of the first new byte
	}{{"in place", 0, start}, {"appended", os.O_APPEND, start}, {"appended, counting from the end", os.O_APPEND, 0}} {
		t.Run(c.name, func(t *testing.T) {
			testenv.Must(t, upload(files, "f", whole[:start]))
			f, err := files.OpenFile("f", os.O_WRONLY|c.flags)
			testenv.Must(t, err)
			for _, n := range rand.New(rand.NewPCG(1, 2)).Perm(40) {
				_, err := f.WriteAt([]byte(whole[start+n*piece:][:piece]), int64(c.first+n*piece))
				testenv.Must(t, err)
			}
			testenv.Must(t, f.Close())
			got, err := download(files, "f")
			testenv.Must(t, err)
			wantSame(t, got, whole)
		})
	}
}

func TestConcurrentWritesAndAResumedDownloadAreExact(t *testing.T) {
	d, whole := testdaemon.Start(t, "[machines.cpm]"), everyByte()
	files, err := sftp.NewClient(d.Login("cpm").Client, sftp.UseConcurrentWrites(true), sftp.MaxPacket(4000))
	testenv.Must(t, err)
	testenv.Must(t, upload(files, "f", whole[:1000]))
	f, err := files.OpenFile("f", os.O_WRONLY|os.O_APPEND)
	testenv.Must(t, err)
	_, err = io.WriteString(f, whole[1000:])
	testenv.Must(t, errors.Join(err, f.Close()))
	d.WriteFile("back", whole[:5001])
	sftpBatch(t, d, "reget f back\n")
	wantSame(t, testenv.Text(t, filepath.Join(d.Dir, "back")), whole)
}

func TestSftpPatternsIgnoreCaseAndMatchEachFileOnce(t *testing.T) {
	d := testdaemon.Start(t, "[machines.cpm]")
	files := openDrives(t, d.Login("cpm"))
	testenv.Must(t, errors.Join(files.Remove("ANTFORTH.COM"), files.Mkdir("sub"), upload(files, "lib.fth", ""),
		upload(files, "Long-Name.fth", ""), upload(files, "sub/in.fth", ""), upload(files, "B:b.fth", "")))
	for _, c := range []struct{ commands, want string }{
		{"ls -1", "B: LIB.FTH Long-Name.fth sub"},
		{"cd sub\ncd ..\nls -1\nls -1 /", "B: LIB.FTH Long-Name.fth sub /B: /LIB.FTH /Long-Name.fth /sub"},
		{"ls -1 sub", "sub/in.fth"},
		{"ls -1 S*", "SUB/in.fth"},
		{"ls -1 *.fth", "Long-Name.fth lib.fth"},
		{"ls -1 Li?.Fth", "Lib.Fth"},
		{"ls -1 */*.fth", "B:/b.fth sub/in.fth"},
		{"cd sub\nls -1 *.fth\ncd /\nls -1 li*", "in.fth lib.fth"},
		{"ls -1 *.FTH\nls -1 lib.fth\nls -1 LIB.FTH", "LIB.FTH Long-Name.FTH lib.fth LIB.FTH"},
		{"get -r / all\n!LC_ALL=C ls all all/sub", "all: B: LIB.FTH Long-Name.fth sub all/sub: in.fth"},
		{"!mkdir some\nget -r * some\n!LC_ALL=C ls some some/sub", "some: B: LIB.FTH Long-Name.fth sub some/sub: in.fth"},
		{"rm l*.fth\nls -1", "B: sub"},
	} {
		output := regexp.MustCompile(`(?m)^(sftp>|Retrieving|remote readdir).*$`).ReplaceAllString(sftpBatch(t, d, c.commands+"\n"), "")
		if got := strings.Join(strings.Fields(output), " "); got != c.want {
			t.Errorf("%q gave %q, want %q", c.commands, got, c.want)
		}
	}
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
		"c/lib/s*": "string-utils.fth=3", "Top.*": "Top.FTH=4", "*/Main.Fth": "Main.Fth=1", "B:/user3/*.fth": "top.fth=4",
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
