package emulator

import "image"

// A Screen is a [Machine] that draws pictures.
type Screen interface {
	// Frame returns a copy of the last finished picture. Colour 0 is dark and
	// colour 1 is lit.
	Frame() *image.Paletted
}

// Drives is a [Machine] that keeps files. Drives are the letters 'A' to 'P',
// and names ignore case. A missing file gives an error that wraps
// [io/fs.ErrNotExist]; a name that the guest cannot hold gives one that wraps
// [io/fs.ErrInvalid] and states the rule. A failed call changes nothing.
type Drives interface {
	// Files lists a drive, sorted by name.
	Files(drive byte) []FileInfo
	// ReadFile returns exactly the bytes that WriteFile stored, unless the
	// guest has written to the file since. The caller must not change them.
	ReadFile(drive byte, name string) ([]byte, error)
	// WriteFile creates or replaces a file, and keeps data.
	WriteFile(drive byte, name string, data []byte) error
	RemoveFile(drive byte, name string) error
}

// A FileInfo describes a file on a drive.
type FileInfo struct {
	Name string // such as "LIB.FTH"
	Size int    // in bytes
}

// Folders is [Drives] whose file names may hold folders, as in "lib/sort.fth".
// Writing a file makes the folders on its way.
type Folders interface {
	// Folders lists every folder of a drive, empty ones too, sorted by name.
	Folders(drive byte) []string
	MakeFolder(drive byte, name string) error
	// RemoveFolder refuses a folder that is not empty.
	RemoveFolder(drive byte, name string) error
	// Rename moves a file or a folder, and replaces a file that has the new name.
	// It needs no room on the drives.
	Rename(drive byte, name string, newDrive byte, newName string) error
}

// A Launcher is a [Machine] that can run one program in place of its prompt.
type Launcher interface {
	// Launch, called before the first Run, makes the machine run the command
	// line with no banner, prompt or echo, and then stop with [Exited].
	Launch(command string) error
}

// An InputEnder is a [Machine] to which the end of piped input means something.
type InputEnder interface {
	// EndInput is called when the guest has taken the last byte of a piped
	// session and wants more. The machine acts on it in the next Run.
	EndInput()
}
