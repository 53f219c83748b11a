package machinetest

import (
	"image"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"forthbay/emulator"
)

// A step is one burst of typed lines and what must follow it.
type step struct {
	line     int
	typed    []string
	expected []string
	status   string // "0", "1", or empty if it is not checked
	stderr   string
	screen   bool              // whether the picture is checked
	pixels   []image.Rectangle // all lit
	boxes    []image.Rectangle // each partly lit
}

type dialogue struct {
	name  string
	steps []*step
}

// PlayCases plays each dialogue in the files that match pattern, on a driver
// from boot. docs/testing.md describes the format.
func PlayCases(t *testing.T, pattern string, boot func(testing.TB) *Driver) {
	t.Helper()
	paths, _ := filepath.Glob(pattern)
	if len(paths) == 0 {
		t.Fatalf("no file matches %s", pattern)
	}
	for _, path := range paths {
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		for _, c := range parseCases(string(text)) {
			t.Run(strings.TrimSuffix(filepath.Base(path), ".cases")+"/"+c.name, func(t *testing.T) {
				d := boot(t)
				for _, s := range c.steps {
					s.checkOutput(t, d, path)
					s.checkScreen(t, d, path)
				}
			})
		}
	}
}

func parseCases(text string) []*dialogue {
	var cases []*dialogue
	for i, line := range strings.Split(text, "\n") {
		if strings.TrimSpace(line) == "" || strings.HasPrefix(line, "#") {
			continue
		}
		mark, rest, _ := strings.Cut(line, " ")
		if mark == "===" {
			cases = append(cases, &dialogue{name: rest})
			continue
		}
		c := cases[len(cases)-1]
		if mark == ">" || len(c.steps) == 0 {
			c.steps = append(c.steps, &step{line: i + 1})
		}
		s := c.steps[len(c.steps)-1]
		switch mark {
		case ">", ">>":
			s.typed = append(s.typed, rest)
		case "@pixels":
			s.screen, s.pixels = true, append(s.pixels, parseBoxes(rest)...)
		case "@lit":
			s.screen, s.boxes = true, append(s.boxes, parseBoxes(rest)...)
		case "@status":
			s.status = rest
		case "@stderr":
			s.stderr = rest
		case "|":
			s.expected = append(s.expected, rest)
		default:
			s.expected = append(s.expected, line)
		}
	}
	return cases
}

func parseBoxes(text string) []image.Rectangle {
	span := func(axis string) (from, to int) {
		ends := strings.Split(axis, "-")
		from, _ = strconv.Atoi(ends[0])
		to, _ = strconv.Atoi(ends[len(ends)-1])
		return from, to + 1
	}
	var boxes []image.Rectangle
	for _, field := range strings.Fields(text) {
		xs, ys, _ := strings.Cut(field, ",")
		x0, x1 := span(xs)
		y0, y1 := span(ys)
		boxes = append(boxes, image.Rect(x0, y0, x1, y1))
	}
	return boxes
}

func (s *step) checkOutput(t *testing.T, d *Driver, path string) {
	if len(s.typed) == 0 {
		return
	}
	mistakes, reports, wasOpen := d.Errors+d.Faults, len(d.Reports), d.Prompt().Open
	got := Fold(WithoutEcho(d.Pipe(strings.Join(s.typed, "\n")+"\n"), s.typed))
	want := Fold(strings.Join(s.expected, " "))
	if want != "" && !Matches(got, want) {
		t.Fatalf("%s:%d: typed %q\nwant %q\ngot  %q", path, s.line, s.typed[0], want, got)
	}
	if status := strconv.Itoa(min(d.Errors+d.Faults-mistakes, 1)); s.status != "" && status != s.status {
		t.Fatalf("%s:%d: typed %q: status %s, want %s", path, s.line, s.typed[0], status, s.status)
	}
	// The wording is the host's, so only the facts can be matched here.
	var facts []string
	for _, report := range d.Reports[reports:] {
		facts = append(facts, report.String())
	}
	said := strings.Join(append(facts, wasOpen, d.Prompt().Open), " ")
	if s.stderr != "" && !Matches(said, s.stderr) {
		t.Fatalf("%s:%d: typed %q\nwant reports of %q\ngot %q", path, s.line, s.typed[0], s.stderr, said)
	}
}

func (s *step) checkScreen(t *testing.T, d *Driver, path string) {
	if !s.screen {
		return
	}
	frame := d.Machine.(emulator.Screen).Frame()
	allowed := map[image.Point]bool{}
	litIn := func(box image.Rectangle) (lit []image.Point) {
		for y := box.Min.Y; y < box.Max.Y; y++ {
			for x := box.Min.X; x < box.Max.X; x++ {
				if frame.ColorIndexAt(x, y) != 0 {
					lit = append(lit, image.Pt(x, y))
				}
			}
		}
		return lit
	}
	for i, box := range append(s.pixels, s.boxes...) {
		lit := litIn(box)
		if len(lit) == 0 || i < len(s.pixels) && len(lit) < box.Dx()*box.Dy() {
			t.Fatalf("%s:%d: only %d pixels of %v are lit", path, s.line, len(lit), box)
		}
		for _, p := range lit {
			allowed[p] = true
		}
	}
	for _, p := range litIn(frame.Rect) {
		if !allowed[p] {
			t.Fatalf("%s:%d: pixel %v should be dark", path, s.line, p)
		}
	}
}

// WithoutEcho takes each typed line out of the output once, in order, where
// it starts a line.
func WithoutEcho(output string, typed []string) string {
	var kept strings.Builder
	for _, line := range typed {
		if line = strings.TrimSpace(line); line == "" {
			continue
		}
		echo := regexp.MustCompile(`(?:^|[\r\n])([ \t]*` + regexp.QuoteMeta(line) + `)`)
		if at := echo.FindStringSubmatchIndex(output); at != nil {
			kept.WriteString(output[:at[2]])
			output = output[at[3]:]
		}
	}
	return kept.String() + output
}

// Matches compares two texts after [Fold]. In want, "..." stands for any text.
func Matches(got, want string) bool {
	pieces := strings.Split(Fold(want), "...")
	for i, piece := range pieces {
		pieces[i] = regexp.QuoteMeta(strings.TrimSpace(piece))
	}
	return regexp.MustCompile("^" + strings.Join(pieces, ".*") + "$").MatchString(Fold(got))
}

// Fold turns every run of white space into one space and trims the ends.
func Fold(s string) string { return strings.Join(strings.Fields(s), " ") }
