package salad

import (
	"image"
	"image/color"
)

const (
	framebuffer = 6144
	screenSide  = 128
	// A byte is a block of pixels. Blocks run down each column first.
	blockWidth   = 4
	blockHeight  = 2
	columnBlocks = screenSide / blockHeight
	screenBytes  = screenSide / blockWidth * columnBlocks
)

var (
	dark = color.RGBA{R: 22, G: 57, B: 69, A: 255}
	lit  = color.RGBA{R: 191, G: 208, B: 208, A: 255}
)

// showPicture copies the framebuffer to the screen. That happens only between
// handlers, so nobody sees a picture half drawn.
func (m *machine) showPicture() { copy(m.picture[:], m.cpu.Memory()[framebuffer:]) }

func (m *machine) Frame() *image.Paletted {
	frame := image.NewPaletted(image.Rect(0, 0, screenSide, screenSide), color.Palette{dark, lit})
	for y := range screenSide {
		for x := range screenSide {
			block := m.picture[x/blockWidth*columnBlocks+y/blockHeight]
			frame.Pix[y*frame.Stride+x] = block >> (x%blockWidth + y%blockHeight*blockWidth) & 1
		}
	}
	return frame
}
