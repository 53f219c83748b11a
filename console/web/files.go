package web

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"mime"
	"net/http"
	"path"
	"regexp"
	"strings"
	"time"

	"forthbay/config"
	"forthbay/console/internal/access"
	"forthbay/emulator"
	"forthbay/session"
)

// A place is a file or a folder on a drive.
type place struct {
	drive byte
	name  string
}

// String gives the PATH of the routes, which leaves out drive A.
func (p place) String() string {
	if p.drive == 'A' {
		return p.name
	}
	return fmt.Sprintf("%c:%s", p.drive, p.name)
}

var drivePrefix = regexp.MustCompile(`^[A-Za-z]:/?`)

// locate reads "lib/sort.fth", "B:GAME.COM" or "B:/GAME.COM". The drive judges the rest.
func locate(path string) place {
	prefix := drivePrefix.FindString(path)
	if prefix == "" {
		return place{'A', path}
	}
	return place{strings.ToUpper(prefix)[0], path[len(prefix):]}
}

// A directory lists all drives. Its JSON names are part of the interface.
type directory struct {
	Files   []fileEntry `json:"files"`
	Folders []string    `json:"folders"`
}

type fileEntry struct {
	Path string `json:"path"`
	Size int    `json:"size"`
}

func listFiles(w http.ResponseWriter, _ *http.Request, _ *access.Caller, m *session.Machine) {
	list := directory{Files: []fileEntry{}, Folders: []string{}}
	err := m.ReadDrives(func(drives emulator.Drives) error {
		for drive := byte('A'); drive <= 'P'; drive++ {
			for _, file := range drives.Files(drive) {
				list.Files = append(list.Files, fileEntry{place{drive, file.Name}.String(), file.Size})
			}
			if tree, ok := drives.(emulator.Folders); ok {
				for _, folder := range tree.Folders(drive) {
					list.Folders = append(list.Folders, place{drive, folder}.String())
				}
			}
		}
		return nil
	})
	answer(w, list, err)
}

func contentTag(content []byte) string { return fmt.Sprintf(`"%.12x"`, sha256.Sum256(content)) }

func getFile(w http.ResponseWriter, r *http.Request, caller *access.Caller, m *session.Machine) {
	p := locate(r.PathValue("path"))
	var content []byte
	err := m.ReadDrives(func(drives emulator.Drives) (err error) {
		content, err = drives.ReadFile(p.drive, p.name)
		return err
	})
	if err == nil {
		err = hold(r, caller, content)
	}
	if err != nil {
		fail(w, err)
		return
	}
	w.Header().Set("ETag", contentTag(content))
	download(w, r, path.Base(p.name), content)
}

// download sends what a guest or a user has made, so that no browser shows it as a page.
func download(w http.ResponseWriter, r *http.Request, name string, content []byte) {
	w.Header().Set("Content-Type", "application/octet-stream")
	w.Header().Set("Content-Disposition", mime.FormatMediaType("attachment", map[string]string{"filename": name}))
	w.Header().Add("Content-Security-Policy", "sandbox")
	http.ServeContent(w, r, name, time.Time{}, bytes.NewReader(content))
}

func (s *server) putFile(w http.ResponseWriter, r *http.Request, caller *access.Caller, m *session.Machine) {
	content, err := s.readBody(w, r, caller)
	if err != nil {
		fail(w, err)
		return
	}
	p := locate(r.PathValue("path"))
	err = changeDrives(caller, m, "write "+p.String(), func(drives emulator.Drives) error {
		if err := checkConditions(r.Header, drives, p); err != nil {
			return err
		}
		return drives.WriteFile(p.drive, p.name, content)
	})
	if err == nil {
		w.Header().Set("ETag", contentTag(content))
	}
	s.finish(w, err)
}

// checkConditions keeps a write from replacing what its client has not seen.
func checkConditions(header http.Header, drives emulator.Drives, p place) error {
	expected, mustBeNew := header.Get("If-Match"), header.Get("If-None-Match") == "*"
	if expected == "" && !mustBeNew {
		return nil
	}
	old, err := drives.ReadFile(p.drive, p.name)
	switch exists := err == nil; {
	case !exists && !errors.Is(err, fs.ErrNotExist):
		return err
	case exists && mustBeNew:
		return refuse(http.StatusPreconditionFailed, "there is already a file %v", p)
	case expected != "" && !exists:
		return refuse(http.StatusPreconditionFailed, "%v has been deleted since you opened it", p)
	case expected != "" && expected != "*" && expected != contentTag(old):
		return refuse(http.StatusPreconditionFailed, "%v has changed on the machine since you opened it", p)
	}
	return nil
}

// deleteFile removes an empty folder too, whose path ends in a slash.
func (s *server) deleteFile(w http.ResponseWriter, r *http.Request, caller *access.Caller, m *session.Machine) {
	p := locate(r.PathValue("path"))
	s.finish(w, changeDrives(caller, m, "remove "+p.String(), func(drives emulator.Drives) error {
		if tree, ok := drives.(emulator.Folders); ok && strings.HasSuffix(p.name, "/") {
			return tree.RemoveFolder(p.drive, strings.TrimSuffix(p.name, "/"))
		}
		return drives.RemoveFile(p.drive, p.name)
	}))
}

func changeDrives(caller *access.Caller, m *session.Machine, what string, change func(emulator.Drives) error) error {
	// The role may have been withdrawn while a body was arriving.
	if err := caller.Allow(m.Name(), config.Use); err != nil {
		return err
	}
	err := m.ChangeDrives(change)
	caller.Audit(fmt.Sprintf("%.200s on %s", what, m.Name()), err)
	return err
}
