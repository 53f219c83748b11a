package emulator

// A Type is a kind of machine.
type Type struct {
	Name    string // as users write it
	Summary string // one line
	Enter   byte   // what the guest expects when the Enter key is pressed
	// CtrlCIsKey marks guests whose programs use Ctrl-C as an ordinary key, so
	// the host waits longer before it takes an unread one for a break.
	CtrlCIsKey bool
	// BootsROM marks types that use [Options.ROM].
	BootsROM bool
	// NoFirmware marks types whose prompt is the host's, so that a stored machine has none to go out of date.
	NoFirmware bool
	// Help is the text behind the help command: an introduction, and an entry with
	// an example for each word.
	Help string
	// New returns a machine that boots when it is first run.
	New func(Options) (Machine, error)
}

// Options are a machine's settings. A type ignores those that it has no use
// for. They are not part of a snapshot, and Restore leaves them alone.
type Options struct {
	// Binary turns off all that a machine does on a terminal's behalf: no
	// translation of line ends or keys, and no special meaning for Ctrl-C.
	Binary bool
	// Terminal names the terminal whose cursor codes the guest sends, "vt52"
	// or "adm3a", to have them translated. Empty means no translation.
	Terminal string
	// ROM replaces the built-in firmware of a new machine.
	ROM []byte
	// DriveSize is the most bytes that the files on all drives may hold
	// together. Zero means [DefaultDriveSize].
	DriveSize int
	// Seed starts a new machine's random numbers.
	Seed uint64
	// Quiet leaves out the banner, the echo and the prompts, so that only what
	// programs print is sent.
	Quiet bool
	// Standard starts a Forth that has such a mode as Forth-2012.
	Standard bool
	// Keys is "wordstar" to have cursor and paging keys turned into that
	// editor's control keys.
	Keys string
	// Fetch, unless it is nil, supplies a file that the guest asks for and the
	// drive lacks. It ignores case, returns the name's true spelling, and gives
	// the same answer every time.
	Fetch func(drive byte, name string) (spelling string, data []byte, err error)
}

// DefaultDriveSize is the size of the largest CP/M 2.2 disk.
const DefaultDriveSize = 8 << 20
