package bdos

import (
	"fmt"
	"strings"
	"testing"

	"forthbay/emulator"
	"forthbay/emulator/cpm/internal/cost"
	"forthbay/emulator/cpm/internal/drives"
	"forthbay/emulator/cpm/internal/firmware"
	"forthbay/emulator/cpm/internal/paging"
	"forthbay/emulator/cpm/internal/stored"
	"forthbay/emulator/z80"
	"forthbay/internal/testenv"
)

// A fileTester makes calls on the FCB at 4000.
type fileTester struct {
	*DOS
	cpu *z80.CPU
	t   *testing.T
}

const testFCB, testDMA = 0x4000, 0x5000

func newFileTester(t *testing.T) fileTester {
	cpu, meter := new(z80.CPU), new(cost.Meter)
	f := fileTester{new(New(paging.New(cpu, meter), drives.New(emulator.DefaultDriveSize, nil), new(firmware.Layout), meter)), cpu, t}
	f.callWith(26, testDMA)
	return f
}

func expect[T comparable](t *testing.T, what string, got, want T) {
	t.Helper()
	if got != want {
		t.Errorf("%s = %q, want %q", what, fmt.Sprint(got), fmt.Sprint(want))
	}
}

func (f fileTester) fcb() []byte { return f.cpu.Mem[testFCB:][:36] }
func (f fileTester) dma() []byte { return f.cpu.Mem[testDMA:][:128] }

func (f fileTester) put(drive byte, name, content string) {
	testenv.Must(f.t, f.drives.WriteFile(drive, name, []byte(content)))
}

func (f fileTester) get(drive byte, name string) string {
	data, err := f.drives.ReadFile(drive, name)
	testenv.Must(f.t, err)
	return string(data)
}

// restart takes the state through a snapshot.
func (f fileTester) restart() {
	l := &stored.Loader{Snapshot: emulator.Snapshot{}}
	f.Save(l.Snapshot)
	f.drives.Save(l.Snapshot)
	f.state = state{}
	f.Load(l)
	f.drives.Load(l)
	testenv.Must(f.t, l.Commit())
}

// callWith returns the result in hex, or the problem.
func (f fileTester) callWith(function byte, de uint16) string {
	reply := f.Call(function, de)
	if reply.Problem != NoProblem {
		return fmt.Sprintf("%c: %s", 'A'+reply.Drive, [...]string{badDrive: "Select", readOnlyDrive: "R/O", readOnlyFile: "File R/O"}[reply.Problem])
	}
	return fmt.Sprintf("%04X", reply.Result)
}

func (f fileTester) call(function byte, want byte) {
	f.t.Helper()
	expect(f.t, fmt.Sprint("function ", function), f.callWith(function, testFCB), fmt.Sprintf("%04X", want))
}

// name starts a new FCB on drive B.
func (f fileTester) name(name string) {
	clear(f.fcb())
	copy(f.fcb(), fmt.Sprintf("\x02%-11s", name))
}

func (f fileTester) at(function byte, record int, want byte) {
	f.t.Helper()
	copy(f.fcb()[33:], []byte{byte(record), byte(record >> 8), byte(record >> 16)})
	f.call(function, want)
}

// expectFCB takes "S2 EX CR RC".
func (f fileTester) expectFCB(want string) {
	f.t.Helper()
	expect(f.t, "S2 EX CR RC", fmt.Sprintf("% X", []byte{f.fcb()[14], f.fcb()[12], f.fcb()[32], f.fcb()[15]}), want)
}

func (f fileTester) expectRandom(want int) {
	f.t.Helper()
	r := f.fcb()[33:]
	expect(f.t, "random record", int(r[0])|int(r[1])<<8|int(r[2])<<16, want)
}

func record(n int) string { return fmt.Sprintf("%-128d", n) }

func records(count int) string {
	var content strings.Builder
	for n := range count {
		content.WriteString(record(n))
	}
	return content.String()
}

// opened returns a tester whose FCB is open on B:F, which has this many records.
func opened(t *testing.T, count int) fileTester {
	f := newFileTester(t)
	f.put('B', "F", records(count))
	f.name("F")
	f.call(15, 0)
	return f
}

func TestSequentialWriteAndRead(t *testing.T) {
	f := newFileTester(t)
	f.name("F")
	f.call(15, 0xFF)
	f.call(22, 0)
	f.expectFCB("80 00 00 00")
	copy(f.fcb()[33:], "end") // a sequential FCB has no such bytes
	for n := range 300 {
		copy(f.dma(), record(n))
		f.call(21, 0)
		if want, ok := map[int]string{0: "00 00 01 01", 127: "80 01 00 00", 255: "80 02 00 00", 299: "00 02 2C 2C"}[n]; ok {
			f.expectFCB(want)
			f.restart()
		}
	}
	f.call(16, 1)
	expect(t, "past the FCB", string(f.fcb()[33:]), "end")
	expect(t, "the file", f.get('B', "F"), records(300))

	f.name("?")
	f.fcb()[14] = 0x55
	f.call(15, 0)
	expect(t, "the name that open found", string(f.fcb()[1:3]), "F ")
	for n := range 300 {
		f.call(20, 0)
		expect(t, "record", string(f.dma()), record(n))
		if want, ok := map[int]string{127: "80 00 80 80", 128: "80 01 01 80", 256: "80 02 01 2C"}[n]; ok {
			f.expectFCB(want)
		}
	}
	f.call(20, 1)
	expect(t, "DMA after the end", string(f.dma()), record(299))
}

func TestAppendAtTheEndOfAnExtent(t *testing.T) {
	f := opened(t, 256)
	f.at(33, 255, 0)
	f.call(20, 0)
	f.call(20, 1)
	copy(f.dma(), record(256))
	f.call(21, 0)
	expect(t, "the file", f.get('B', "F"), records(257))
}

func TestOpenAnExtent(t *testing.T) {
	f := opened(t, 300)
	f.fcb()[12], f.fcb()[32] = 2, 7
	f.call(15, 1)
	f.expectFCB("80 02 07 2C")
	f.fcb()[12] = 3
	f.call(15, 0xFF)
}

func TestSeekByEditingTheFCB(t *testing.T) {
	f := opened(t, 4300)
	f.fcb()[14], f.fcb()[12], f.fcb()[32] = 1, 1, 5
	f.call(20, 0)
	expect(t, "record", string(f.dma()), record(4096+128+5))
	f.call(36, 0)
	f.expectRandom(4096 + 128 + 6)
}

func TestRandomAccess(t *testing.T) {
	f := opened(t, 10)
	f.at(33, 3, 0)
	f.call(20, 0)
	expect(t, "the record that is read again", string(f.dma()), record(3))
	f.at(33, 10, 1)
	f.expectFCB("80 00 0A 0A")
	f.at(33, 5000, 4)
	f.expectFCB("81 07 08 00")
	f.at(33, 65536, 6)
	f.at(34, 65536, 6)
	expect(t, "the file after reads", f.get('B', "F"), records(10))

	f.at(33, 1000, 4)
	f.call(21, 0) // goes where the failed read pointed
	f.call(35, 0xFF)
	f.expectRandom(1001)
	f.at(33, 600, 4)
	f.at(33, 900, 1)
	f.at(40, 65535, 0)
	f.expectFCB("0F 1F 7F 80")
	f.restart()
	f.at(33, 65534, 0)
	expect(t, "the rest of a new block", string(f.dma()), strings.Repeat("\x00", 128))
	f.call(35, 0xFF)
	f.expectRandom(65536)
	f.at(33, 65535, 0)
	f.call(21, 0)
	f.call(21, 1)
	expect(t, "the record that the host sees", f.get('B', "F")[1000*128:][:128], record(3))

	f.name("NONE")
	f.at(35, 77, 0xFF)
	f.expectRandom(0)
}

func TestClose(t *testing.T) {
	f := opened(t, 10)
	f.fcb()[15] = 4
	f.call(16, 0) // unwritten, so RC does not count
	f.call(20, 0)
	f.name("F")
	f.call(16, 0) // never opened
	expect(t, "the file", f.get('B', "F"), records(10))

	f.call(15, 0)
	f.fcb()[14], f.fcb()[15] = 0, 4
	f.call(16, 0)
	expect(t, "the shortened file", f.get('B', "F"), records(4))
	f.name("NONE")
	f.call(16, 0xFF)
	f.call(21, 1)
}

func TestAnOpenFCBOutlivesItsUserNumber(t *testing.T) {
	f := opened(t, 2)
	f.callWith(32, 0x25)
	expect(t, "user", f.callWith(32, 0xFF), "0005")
	f.call(20, 0)
	f.call(15, 0xFF)
	f.call(22, 1)
	expect(t, "user 0's file", f.get('B', "F"), records(2))
}

// search returns the name, EX and RC of each entry that matches.
func (f fileTester) search() (found []string) {
	for result := f.callWith(17, testFCB); result != "00FF"; result = f.callWith(18, 0) {
		e := f.dma()[32*(result[3]-'0'):]
		found = append(found, fmt.Sprintf("%02X:%s/%d/%d", e[0], strings.TrimSpace(string(e[1:12])), e[12], e[15]))
	}
	return found
}

func TestSearch(t *testing.T) {
	f := opened(t, 600)
	for _, name := range []string{"G", "GONE", "H"} {
		f.put('B', name, "x")
	}
	f.name("GO?E")
	f.call(19, 0)
	f.call(19, 0xFF)
	f.name("???????????")
	expect(t, "first entries", fmt.Sprint(f.search()), "[00:F/1/128 00:G/0/1 00:H/0/1]")
	f.name("F")
	f.fcb()[12], f.fcb()[14] = '?', '?'
	expect(t, "all entries", fmt.Sprint(f.search()), "[00:F/1/128 00:F/3/128 00:F/4/88]")
	f.fcb()[12] = 2
	expect(t, "one extent", fmt.Sprint(f.search()), "[00:F/3/128]")
	f.callWith(14, 1)
	f.fcb()[0] = '?'
	all := f.search()
	expect(t, "the whole directory", fmt.Sprint(len(all), all[3:6]), "1024 [00:G/0/1 E5:GONE/0/1 00:H/0/1]")
}

func TestRenameAllowsADuplicate(t *testing.T) {
	f := opened(t, 300)
	f.put('B', "G", "old")
	copy(f.fcb()[16:], "\x00G          ")
	f.call(23, 0)
	f.call(23, 0xFF)
	f.name("G")
	expect(t, "entries", fmt.Sprint(f.search()), "[00:G/1/128 00:G/0/1]")
	f.call(19, 0)
	expect(t, "files", len(f.drives.Files('B')), 0)
}

func TestMakeAllowsADuplicate(t *testing.T) {
	f := opened(t, 1)
	f.call(22, 1)
	f.call(20, 1)
	f.call(21, 0)
	f.call(21, 0)
	f.call(16, 1)
	f.restart()
	expect(t, "entries", fmt.Sprint(f.search()), "[00:F/0/1 00:F/0/2]")
	expect(t, "the host's file", f.get('B', "F"), record(0))
	f.name("F")
	f.call(15, 0)
	f.call(20, 0)
	expect(t, "the guest's file", string(f.dma()), record(0))
	f.put('B', "F", "new")
	expect(t, "entries after an upload", fmt.Sprint(f.search()), "[00:F/0/1]")
}

// Programs from before random access make each extent themselves, in any order.
func TestMakeAddsAnExtent(t *testing.T) {
	f := newFileTester(t)
	f.name("F")
	f.fcb()[12] = 2
	f.call(22, 0)
	f.call(21, 0)
	f.name("F")
	f.call(15, 0xFF)
	f.call(22, 1)
	f.call(35, 0xFF)
	f.expectRandom(257)
}

func TestProtection(t *testing.T) {
	for _, function := range []byte{19, 21, 23, 34, 40} {
		f := opened(t, 1)
		f.fcb()[9] |= 0x80
		f.call(30, 0)
		f.name("F")
		f.call(15, 0)
		expect(t, "a protected file", f.callWith(function, testFCB), "B: File R/O")
	}
	for _, function := range []byte{19, 21, 22, 23, 30, 34, 40} {
		f := opened(t, 1)
		f.callWith(14, 1)
		f.callWith(28, 0)
		expect(t, "a protected drive", f.callWith(function, testFCB), "B: R/O")
		expect(t, "the file", f.get('B', "F"), records(1))
	}
	f := opened(t, 1)
	f.fcb()[0] = 17
	expect(t, "a bad drive", f.callWith(15, testFCB), "Q: Select")
}

func TestDriveVectors(t *testing.T) {
	f := newFileTester(t)
	for _, c := range []struct {
		function byte
		de       uint16
		want     string
	}{
		{14, 2, "0000"}, {28, 0, "0000"}, {14, 15, "0000"}, {28, 0, "0000"},
		{25, 0, "000F"}, {24, 0, "8005"}, {29, 0, "8004"},
		{37, 4, "0000"}, {24, 0, "8001"}, {29, 0, "8000"},
		{13, 0, "0000"}, {25, 0, "0000"}, {24, 0, "0001"}, {29, 0, "0000"},
	} {
		expect(t, fmt.Sprint("function ", c.function), f.callWith(c.function, c.de), c.want)
	}
	f.put('A', "$X", "")
	f.call(13, 0xFF)
}

func TestFullDrives(t *testing.T) {
	f := newFileTester(t)
	f.drives.SetLimit(256)
	f.name("F")
	f.call(22, 0)
	f.call(21, 0)
	f.call(21, 0)
	f.call(21, 2)
	f.at(34, 9999, 2)
	f.at(34, 0, 0)
	f.call(35, 0xFF)
	f.expectRandom(2)
}

func TestFullDirectory(t *testing.T) {
	f := opened(t, 256)
	for n := range 1023 {
		f.put('B', fmt.Sprint(n), "")
	}
	f.at(34, 256, 5)
	f.at(33, 256, 4)
	f.call(21, 1)
	f.name("MORE")
	f.call(22, 0xFF)
	if f.drives.WriteFile('B', "MORE", nil) == nil {
		t.Error("the host added a 1025th entry")
	}
}
