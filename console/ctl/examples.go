package ctl

import (
	"bytes"
	"context"
	"fmt"
	"strings"

	"forthbay/emulator"
	"forthbay/internal/examples"
	"forthbay/session"
)

func listExamples(_ context.Context, c *call) error { return examples.List(c.Out, examples.All()) }

func runExample(ctx context.Context, c *call) error {
	example, err := examples.Find(c.machine.Type(), c.args[1])
	if err != nil {
		return err
	}
	recipe, err := example.Recipe()
	if err != nil {
		return err
	}
	if len(recipe.Files) > 0 {
		if err := c.machine.ChangeDrives(func(d emulator.Drives) error { return addFiles(d, recipe.Files) }); err != nil {
			return err
		}
	}
	return c.machine.Script(ctx, c.Caller.Client(), session.Script{
		Name: example.File, In: strings.NewReader(recipe.Typed), Out: c.Out,
		Remark: func(r session.Remark) { _, _ = fmt.Fprintln(c.Out, r) }, // the next output meets the same error
	})
}

// addFiles never replaces a file of the user's.
func addFiles(drives emulator.Drives, files map[string][]byte) error {
	for name, data := range files {
		if present, err := drives.ReadFile('A', name); err == nil && !bytes.Equal(present, data) {
			return fmt.Errorf("the example needs the name A:%s, and another file has it; rename or remove that first", name)
		}
	}
	for name, data := range files {
		if err := drives.WriteFile('A', name, data); err != nil {
			return err
		}
	}
	return nil
}
