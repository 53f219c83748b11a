package monitor

import (
	"fmt"
	"slices"
	"strings"

	"forthbay/console/internal/picture"
	"forthbay/internal/inspect"
	"forthbay/internal/screen"
)

const (
	maxBytes        = 1 << 16
	maxInstructions = 10_000
	bytesPerRow     = 16
	registersPerRow = 6
	// A listing has this many lines, and around the PC, listedBefore of them lie above it.
	listed, listedBefore = 12, 4
)

func registers(c *call) error {
	for row := range slices.Chunk(c.view.Registers(), registersPerRow) {
		var cells []string
		for _, r := range row {
			cells = append(cells, fmt.Sprintf("%-12s", r.Name+"="+inspect.RegisterText(r)))
		}
		c.out.say("%s", strings.Join(cells, " "))
	}
	return nil
}

func stacks(c *call) error {
	c.showStacks("", c.view)
	return nil
}

// showStacks shows a Forth's data as numbers, and all else as addresses.
func (c *call) showStacks(indent string, view *inspect.View) {
	all := view.Stacks()
	for i, stack := range all {
		c.out.say("%s%s: %s", indent, stack.Name, stackText(stack, !inspect.HoldsNumbers(all, i)))
	}
}

func backtrace(c *call) error {
	for i, frame := range c.view.Frames() {
		c.out.say("#%-2d %s  %s", i, inspect.Hex(frame.Address), frame.Name)
	}
	return nil
}

func examine(c *call) error {
	place, err := c.stretch(bytesPerRow, maxBytes)
	if err != nil {
		return err
	}
	if variable, _ := c.view.Find(c.args[0]); variable.Size > 1 && len(c.args) == 1 {
		c.out.say("%s is %s", placeText(c.args[0], place.Address), c.view.ValueText(c.view.Bytes(place.Address, variable.Size)))
	}
	address := place.Address
	for row := range slices.Chunk(c.view.Bytes(address, place.Size), bytesPerRow) {
		text := slices.Clone(row)
		for i, b := range text {
			if b < ' ' || b > '~' {
				text[i] = '.'
			}
		}
		c.out.say("%s  %-*s |%s|", inspect.Hex(address), 3*bytesPerRow, fmt.Sprintf("% X", row), text)
		address += bytesPerRow
	}
	return nil
}

func disassemble(c *call) error {
	lines := around(c.view)
	if len(c.args) > 0 {
		place, err := c.view.Find(c.args[0])
		if err != nil {
			return err
		}
		n, err := c.count(1, listed, maxInstructions)
		if err != nil {
			return err
		}
		lines = c.view.Listing(place.Address, n)
	}
	for _, line := range lines {
		mark := "  "
		if line.Address == c.view.PC() {
			mark = "=>"
		}
		c.showInstruction(mark, line)
	}
	return nil
}

func around(view *inspect.View) []inspect.Instruction {
	return append(view.ListingBefore(view.PC(), listedBefore), view.Listing(view.PC(), listed-listedBefore)...)
}

func (c *call) showInstruction(mark string, line inspect.Instruction) {
	c.out.say("%s %s  %-16s %s", mark, inspect.Hex(line.Address), line.Place, line.Text)
}

func showScreen(c *call) error {
	const columns, rows = 80, 24
	if frame := c.view.Picture(); frame != nil {
		for _, row := range picture.Braille(picture.Fit(frame, columns, rows)) {
			c.out.say("%s", row)
		}
	}
	output, err := c.d.Console(c.ctx)
	if err != nil {
		return err
	}
	console := screen.New(screen.Size{Columns: columns, Rows: rows})
	console.Follow(output)
	for _, row := range console.Text() {
		c.out.say("|%s", row)
	}
	return nil
}

func files(c *call) error {
	if len(c.args) > 0 {
		data, err := c.readFile(c.args[0])
		if err == nil {
			text, _, _ := strings.Cut(strings.ReplaceAll(string(data), "\r\n", "\n"), "\x1a")
			c.out.say("%s", strings.TrimSuffix(text, "\n"))
		}
		return err
	}
	drives, ok := c.view.Drives()
	if !ok {
		return c.noDrives()
	}
	for drive := byte('A'); drive <= 'P'; drive++ {
		for _, file := range drives.Files(drive) {
			c.out.say("%c:%-24s %d", drive, file.Name, file.Size)
		}
	}
	return nil
}

func (c *call) noDrives() error { return fmt.Errorf("%s has no drives", c.monitor.machine.Name()) }

// readFile takes a name with or without a drive, as in B:LED.SYM.
func (c *call) readFile(name string) ([]byte, error) {
	drives, ok := c.view.Drives()
	if !ok {
		return nil, c.noDrives()
	}
	drive := byte('A')
	if letter := strings.ToUpper(name[:1]); len(name) > 2 && name[1] == ':' && letter >= "A" && letter <= "P" {
		drive, name = letter[0], name[2:]
	}
	data, err := drives.ReadFile(drive, name)
	if err != nil {
		return nil, fmt.Errorf("%w; `files` lists the drives at this moment", err)
	}
	return data, nil
}

func readSymbols(c *call) error {
	data, err := c.readFile(c.rest())
	if err != nil {
		return err
	}
	labels, skipped, err := inspect.ReadLabels(data)
	if err != nil {
		return fmt.Errorf("%s: %w", c.rest(), err)
	}
	c.d.SetLabels(labels)
	note := ""
	if skipped > 0 {
		note = fmt.Sprintf(", and skipped %s in no known form", plural(int64(skipped), "line"))
	}
	c.out.say("read %s%s", plural(int64(len(labels)), "label"), note)
	return nil
}
