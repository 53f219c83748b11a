// Package picture renders a machine's screen.
package picture

import (
	"bytes"
	"fmt"
	"image"
	"image/png"
	"strconv"
)

const maxScale = 16

// ParseScale reads a magnification. An empty text is 1.
func ParseScale(text string) (int, error) {
	if text == "" {
		return 1, nil
	}
	scale, err := strconv.Atoi(text)
	if err != nil || scale < 1 || scale > maxScale {
		return 0, fmt.Errorf("the scale must be a whole number from 1 to %d", maxScale)
	}
	return scale, nil
}

// PNG returns a frame as a paletted PNG, with each pixel scale times as wide and high.
func PNG(frame *image.Paletted, scale int) []byte {
	large := image.NewPaletted(image.Rectangle{Max: frame.Rect.Size().Mul(scale)}, frame.Palette)
	for y := range large.Rect.Dy() {
		from, to := frame.Pix[y/scale*frame.Stride:], large.Pix[y*large.Stride:]
		for x := range large.Rect.Dx() {
			to[x] = from[x/scale]
		}
	}
	var file bytes.Buffer
	_ = png.Encode(&file, large) // a buffer takes everything, and a frame is never empty
	return file.Bytes()
}

// Fit returns a frame that [Braille] can draw in so many characters, shrunk by a
// whole factor if need be. A pixel is lit if any that it stands for is, so thin
// lines stay.
func Fit(frame *image.Paletted, columns, rows int) *image.Paletted {
	over := func(n, d int) int { return (n + d - 1) / d }
	size := frame.Rect.Size()
	factor := max(over(size.X, 2*max(columns, 1)), over(size.Y, len(brailleDots)*max(rows, 1)))
	if factor == 1 {
		return frame
	}
	small := image.NewPaletted(image.Rect(0, 0, 2*over(size.X, 2*factor), over(size.Y, factor)), frame.Palette)
	for y := range size.Y {
		for x, colour := range frame.Pix[y*frame.Stride:][:size.X] {
			small.Pix[y/factor*small.Stride+x/factor] |= colour
		}
	}
	return small
}

// brailleDots gives the bit of each dot in a cell, by row and column.
var brailleDots = [4][2]rune{{0x01, 0x08}, {0x02, 0x10}, {0x04, 0x20}, {0x40, 0x80}}

// Braille returns a frame as lines of text, 2 by 4 pixels to a character.
func Braille(frame *image.Paletted) []string {
	var lines []string
	for top := 0; top < frame.Rect.Dy(); top += len(brailleDots) {
		line := make([]rune, frame.Rect.Dx()/2)
		for i := range line {
			line[i] = 0x2800
			for y, row := range brailleDots {
				for x, dot := range row {
					if frame.ColorIndexAt(2*i+x, top+y) != 0 {
						line[i] |= dot
					}
				}
			}
		}
		lines = append(lines, string(line))
	}
	return lines
}
