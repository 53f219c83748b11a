package salad

import (
	"image"
	"image/png"
	"slices"
	"strings"
	"testing"
	"time"

	"forthbay/emulator"
	"forthbay/emulator/internal/machinetest"
	"forthbay/internal/testenv"
)

const (
	up, down, right, left = "\x1b[A", "\x1b[B", "\x1b[C", "\x1b[D"

	snakeStep = 3 * tickPeriod
)

func frame(d *machinetest.Driver) *image.Paletted { return d.Machine.(emulator.Screen).Frame() }

func runExample(t *testing.T, name string) *machinetest.Driver {
	d := boot(t)
	if output := d.Type(testenv.Text(t, "../../docs/examples/salad/"+name)); d.Errors+d.Faults > 0 {
		t.Fatalf("%s: %s", name, output[strings.Index(output, "fault:"):])
	}
	return d
}

func TestRipplesDrawThePictureInTheManual(t *testing.T) {
	got := frame(runExample(t, "ripples.sf"))
	shown, err := png.Decode(strings.NewReader(testenv.Text(t, "../../docs/images/salad-ripples.png")))
	if err != nil {
		t.Fatal(err)
	}
	scale := shown.Bounds().Dx() / screenSide
	for y := range screenSide {
		for x := range screenSide {
			if want := got.Palette.Convert(shown.At(x*scale, y*scale)); got.At(x, y) != want {
				t.Fatalf("pixel %d,%d is %v, and %v in the manual", x, y, got.At(x, y), want)
			}
		}
	}
}

// cells returns where the snake game has drawn a 4x4 pattern, below its text.
func cells(d *machinetest.Driver, pattern string) (found []image.Point) {
	picture := frame(d)
	for y := 8; y < screenSide; y += 4 {
		for x := 0; x < screenSide; x += 4 {
			var drawn []byte
			for i := range 16 {
				drawn = append(drawn, ".#"[picture.ColorIndexAt(x+i%4, y+i/4)])
			}
			if string(drawn) == pattern {
				found = append(found, image.Pt(x/4, y/4))
			}
		}
	}
	return found
}

func TestSnake(t *testing.T) {
	const body, food = "###.###.###.....", ".#..#.#..#......"
	d := runExample(t, "snake.sf")
	if d.Last.Wake != 0 {
		t.Error("the timer runs before the game has started")
	}
	d.Type(right)
	head, target := image.Pt(10, 16), cells(d, food)[0]
	steer := func(key string, by image.Point, steps int) {
		for range steps {
			d.Type(key)
			d.Elapse(snakeStep)
			d.Restart()
			head = head.Add(by)
		}
	}
	d.Elapse(time.Millisecond) // so that no step ends exactly on a tick
	steer(up, image.Pt(0, -1), head.Y-target.Y)
	steer(down, image.Pt(0, 1), target.Y-head.Y)
	steer(left, image.Pt(-1, 0), head.X-target.X)
	steer(right, image.Pt(1, 0), target.X-head.X)
	if snake := cells(d, body); len(snake) != 4 || !slices.Contains(snake, target) {
		t.Fatalf("after reaching the food at %v the snake is %v", target, snake)
	}
	if next := cells(d, food); len(next) != 1 {
		t.Errorf("the next food is at %v", next)
	}

	d.Elapse(32 * snakeStep)
	if d.Last.Wake != 0 {
		t.Error("the timer still runs after the snake has hit the wall")
	}
	expect(t, d, "score lw . sp fsz .", "1 0 ok")
	if d.Type(up); len(cells(d, body)) != 3 || d.Last.Wake == 0 || d.Faults > 0 {
		t.Errorf("a key gave no new game: snake %v, %d faults", cells(d, body), d.Faults)
	}
}

func TestDefinitionsInTheManual(t *testing.T) {
	d := boot(t)
	for block := range strings.SplitSeq(testenv.Text(t, "../../docs/salad.md"), "```\n") {
		if strings.HasPrefix(block, "c: ") {
			d.Type(block)
		}
	}
	expect(t, d, "3 quad . sp 3 countdown sp 4 neg abs . 5 abs .", "81 321 45 ok")
	expect(t, d, "1 2 4 between . 2 2 4 between . 4 2 4 between . fsz .", "0100 ok")
}
