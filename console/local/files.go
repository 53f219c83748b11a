package local

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"forthbay/console/local/internal/project"
	"forthbay/emulator"
	"forthbay/internal/text"
)

func hasExtension(path string, extensions ...string) bool {
	return slices.ContainsFunc(extensions, func(e string) bool { return strings.EqualFold(filepath.Ext(path), e) })
}

func (job *Job) runsProgram() bool { return len(job.Files) > 0 && hasExtension(job.Files[0], ".com") }

func (job *Job) opensExport() bool { return len(job.Files) > 0 && isExport(job.Files[0]) }

// isExport goes by the name, and failing that by how an export or a journal starts.
func isExport(path string) bool {
	return hasExtension(path, ".forthbay") || startsWith(path, "forthbay\x00") ||
		filepath.Base(path) == "journal" && startsWith(path, "\x00")
}

// startsWith reads only a regular file, since a pipe can be read only once.
func startsWith(path, prefix string) bool {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return false
	}
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer file.Close()
	start := make([]byte, len(prefix))
	_, err = io.ReadFull(file, start)
	return err == nil && string(start) == prefix
}

// sortFiles decides what each of a job's files is for, unless they are a
// program and the files that it needs.
func (job *Job) sortFiles(typ emulator.Type, files *project.Project) error {
	if job.runsProgram() {
		return nil
	}
	if job.Arguments != "" {
		return errors.New("--args needs a .COM file to pass them to")
	}
	for i, path := range job.Files {
		if isExport(path) {
			if i > 0 {
				return fmt.Errorf("%s is a machine, so it must be the first file, and the only such one", path)
			}
			continue
		}
		if i == 0 && typ.BootsROM && isROM(path) {
			if err := job.Settings.LoadROM(path); err != nil {
				return err
			}
			continue
		}
		if err := job.Settings.AddBootFile(path); err != nil {
			return err
		}
		job.Settings.BootFiles = append(job.Settings.BootFiles, path)
		// To a CP/M program, a file that DIR does not list must not exist.
		if !files.WantsCR {
			files.Offer(path)
			job.Settings.Fetch = files.Fetch
		}
	}
	return nil
}

// isROM goes by the name, and failing that by whether the file can be text.
func isROM(path string) bool {
	switch {
	case hasExtension(path, ".bin", ".rom"):
		return true
	case hasExtension(path, ".sf", ".fs", ".fth", ".f", ".4th", ".txt"):
		return false
	}
	data, err := os.ReadFile(path)
	if err != nil {
		return false
	}
	_, err = text.Decode(data)
	return err != nil || slices.Contains(data, text.CtrlZ) && slices.Contains(data, 0)
}

// loadDrives fills the drives of a guest that has not run, and launches the job's program.
func (job *Job) loadDrives(guest emulator.Machine, files *project.Project) error {
	drives, hasDrives := guest.(emulator.Drives)
	launcher, launches := guest.(emulator.Launcher)
	switch {
	case !job.runsProgram() && job.SaveDir == "" && len(job.Drives) == 0:
		return nil
	case !hasDrives || !launches:
		return fmt.Errorf("%s has no drives; .COM files, --drive and --save are for cpm and antforth", job.Settings.Type)
	}
	for _, drive := range job.Drives {
		if err := drive.fill(drives, files); err != nil {
			return fmt.Errorf("--drive %c: %w", drive.Letter, err)
		}
	}
	if job.runsProgram() {
		for _, path := range job.Files {
			if err := files.AddFile(drives, 'A', strings.ToUpper(filepath.Base(path)), path); err != nil {
				return err
			}
		}
	}
	if err := files.Mark(drives); err != nil || !job.runsProgram() {
		return err
	}
	program := filepath.Base(job.Files[0])
	return launcher.Launch(strings.TrimSpace(strings.TrimSuffix(program, filepath.Ext(program)) + " " + job.Arguments))
}

// A Drive is a folder or a disk image on the host that fills one of the guest's drives.
type Drive struct {
	Letter byte
	Path   string
}

// UnmarshalText reads the form B=DIR.
func (d *Drive) UnmarshalText(text []byte) error {
	letter, path, _ := strings.Cut(string(text), "=")
	letter = strings.ToUpper(strings.TrimSuffix(letter, ":"))
	if len(letter) != 1 || letter < "A" || letter > "P" || path == "" {
		return fmt.Errorf("%q must be a letter from A to P, then =, then a folder or a disk image, as in B=src", text)
	}
	// A shell leaves a tilde alone in the middle of an argument.
	if rest, inHome := strings.CutPrefix(path, "~/"); inHome {
		if home, err := os.UserHomeDir(); err == nil {
			path = filepath.Join(home, rest)
		}
	}
	*d = Drive{letter[0], path}
	return nil
}

func (d Drive) fill(drives emulator.Drives, files *project.Project) error {
	info, err := os.Stat(d.Path)
	if err != nil {
		return err
	}
	if info.IsDir() {
		return files.AddFolder(drives, d.Letter, d.Path)
	}
	return files.AddImage(drives, d.Letter, d.Path)
}
