package ctl

import (
	"archive/zip"
	"bufio"
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"forthbay/config"
	"forthbay/console/internal/picture"
	"forthbay/internal/screen"
	"forthbay/session"
)

const cutNote = "[forthbay: earlier output was not kept; the setting console_log keeps more]\n"

// collect holds one machine at a time in memory. One that fails is in the index, with the reason.
func collect(ctx context.Context, c *call) error {
	out := bufio.NewWriter(c.Out)
	archive, now := zip.NewWriter(out), time.Now()
	add := func(name string, content []byte) error {
		file, err := archive.CreateHeader(&zip.FileHeader{Name: name, Method: zip.Deflate, Modified: now})
		if err == nil {
			_, err = file.Write(content)
		}
		return err
	}
	index, tally := [][]string{{"name", "machine", "type", "problem"}}, tally{call: c}
	tag := c.option(snapshotFlag)
	isDeadline := tag != "" && slices.ContainsFunc(c.matches, func(m *session.Machine) bool { return isKept(m, tag) })
	collected := 0
	for _, m := range c.matches {
		files, release, problem := c.gather(ctx, m)
		if problem == nil {
			collected++
		}
		if problem == nil && isDeadline && !isKept(m, tag) {
			problem = fmt.Errorf("it was collected, but unlike others its snapshot %s is not kept, so its user may have taken or replaced it", tag)
		}
		var err error
		for _, name := range slices.Sorted(maps.Keys(files)) {
			err = cmp.Or(err, add(m.Name()+"/"+name, files[name]))
		}
		if release(); cmp.Or(err, context.Cause(ctx)) != nil {
			return cmp.Or(err, context.Cause(ctx))
		}
		row := []string{c.Caller.Person(m.Name()), m.Name(), m.Type(), ""}
		if tally.add(m.Name(), problem); problem != nil {
			row[3] = problem.Error()
		}
		index = append(index, row)
	}
	// The mark makes spreadsheets read it as UTF-8.
	if err := cmp.Or(add("index.csv", append([]byte("\ufeff"), encodeCSV(index)...)), archive.Close(), out.Flush()); err != nil {
		return err
	}
	c.remark("collected %s", counted(collected, "machine"))
	return tally.err()
}

// gather returns a machine's files for the archive, which the caller is charged for until release.
func (c *call) gather(ctx context.Context, m *session.Machine) (files map[string][]byte, release func(), err error) {
	nothing := func() {}
	if err := c.Caller.Allow(m.Name(), config.Use); err != nil {
		return nil, nothing, err
	}
	done, err := c.Caller.Turn(ctx)
	if err != nil {
		return nil, nothing, err
	}
	defer done()
	work, err := m.Work(c.option(snapshotFlag))
	if err != nil {
		return nil, nothing, err
	}
	files = filesOf(m.Name(), work)
	size := 0
	for _, content := range files {
		size += len(content)
	}
	if release, err = c.Caller.Hold(size); err != nil {
		return nil, nothing, err
	}
	return files, release, nil
}

func filesOf(machine string, work session.Work) map[string][]byte {
	terminal := screen.New(screen.Size{})
	terminal.Follow(work.Output)
	transcript := screen.Transcript(work.Transcript)
	if work.Cut {
		transcript = cutNote + transcript
	}
	files := map[string][]byte{
		"transcript.txt":      []byte(transcript),
		"screen.txt":          []byte(strings.Join(append(terminal.Text(), ""), "\n")),
		machine + ".forthbay": work.Export,
	}
	if work.Frame != nil {
		files["screen.png"] = picture.PNG(work.Frame, 1)
	}
	for name, content := range work.Files {
		files["files/"+name] = content
	}
	return files
}
