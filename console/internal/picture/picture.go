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
