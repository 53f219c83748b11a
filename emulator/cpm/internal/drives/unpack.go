package drives

import (
	"errors"
	"fmt"
	"maps"
	"path"
	"slices"
	"strings"

	"forthbay/emulator/cpm/internal/disk"
	"forthbay/emulator/cpm/internal/image"
)

// ReadImage returns the files of a disk image by the names that they have on a drive.
func ReadImage(data []byte) (map[string][]byte, error) {
	stored, err := image.Read(data)
	if err != nil {
		return nil, err
	}
	files := map[string][]byte{}
	for id, content := range stored {
		name := ownName(legible(id))
		if _, taken := files[name]; taken {
			return nil, fmt.Errorf("two files of the disk image would both be named %s", name)
		}
		files[name] = content
	}
	return files, nil
}

// legible puts a dash for each character that would keep a host from naming the file.
func legible(id disk.ID) disk.ID {
	for _, field := range [][]byte{id.Name[:8], id.Name[8:]} {
		for i, c := range []byte(strings.ToUpper(strings.TrimRight(string(field), " "))) {
			if field[i] = c; !disk.Holds(rune(c)) {
				field[i] = '-'
			}
		}
	}
	return id
}

// isImageName leaves out files in folders, which are part of something else.
func isImageName(name string) bool {
	return checkPath(name) == nil && path.Dir(name) == "." && slices.Contains([]string{".IMG", ".DSK", ".CPM"}, fold(path.Ext(name)))
}

func isImage(data []byte) bool {
	files, err := image.Read(data)
	return len(files) > 0 || err != nil && !errors.Is(err, image.ErrFormat)
}

// unpack writes the files of a disk image, and removes the older image of that name.
func (d drive) unpack(name string, data []byte) error {
	files, err := ReadImage(data)
	if err != nil {
		return err
	}
	if older, err := d.find(name); err == nil {
		d.remove(older)
	}
	for _, inner := range slices.Sorted(maps.Keys(files)) {
		if err := d.write(inner, files[inner]); err != nil {
			return err
		}
	}
	return nil
}
