package store

import (
	"errors"
	"image"
	"image/color"
	"os"
	"time"

	"forthbay/emulator"
	"forthbay/internal/atomicfile"
)

// A Cover is what lists show of a machine that is not in memory.
type Cover struct {
	// Journal is where that ended. The rest holds only while it still does.
	Journal Mark `json:"journal"`
	// Idle says that the machine need not run before Wake, or at all if that is zero.
	Idle      bool          `json:"idle,omitempty"`
	Stop      emulator.Stop `json:"stop"`
	Wake      time.Duration `json:"wake_ns,omitempty"`
	Failed    bool          `json:"failed,omitempty"`
	HasDrives bool          `json:"has_drives,omitempty"`
	// Width is that of the screen, or zero if there is none.
	Width int `json:"width,omitempty"`
}

const (
	pixelsPart  = "pixels"
	palettePart = "palette"
)

// SetFrame puts a picture of the screen on a record that has a cover.
func (r *Record) SetFrame(frame *image.Paletted) {
	var palette, pixels []byte
	for _, c := range frame.Palette {
		c := color.RGBAModel.Convert(c).(color.RGBA)
		palette = append(palette, c.R, c.G, c.B, c.A)
	}
	r.Cover.Width = frame.Rect.Dx()
	for y := range frame.Rect.Dy() {
		pixels = append(pixels, frame.Pix[y*frame.Stride:][:r.Cover.Width]...)
	}
	r.State = emulator.Snapshot{pixelsPart: pixels, palettePart: palette}
}

// Frame returns what [Record.SetFrame] was given, or nil.
func (r *Record) Frame() *image.Paletted {
	width, pixels := r.Cover.Width, r.State[pixelsPart]
	if width <= 0 {
		return nil
	}
	frame := &image.Paletted{Pix: pixels, Stride: width, Rect: image.Rect(0, 0, width, len(pixels)/width)}
	for c := r.State[palettePart]; len(c) >= 4; c = c[4:] {
		frame.Palette = append(frame.Palette, color.RGBA{c[0], c[1], c[2], c[3]})
	}
	return frame
}

// SaveCover stores a record that has a cover.
func (f Folder) SaveCover(r *Record) error {
	return f.write(func() error { return atomicfile.Write(f.path(stateFile), Encode(r)) })
}

// LoadCover returns what [Folder.SaveCover] stored, if that still describes the journal.
func (f Folder) LoadCover() (*Record, error) {
	r, err := readRecord(f.path(stateFile))
	if err != nil {
		return nil, err
	}
	journal, err := os.Stat(f.path(journalFile))
	if err != nil || r.Cover == nil || r.Cover.Journal.Size != journal.Size() || r.Cover.Stop > emulator.Exited {
		return nil, errors.New("the machine has changed since it was last idle")
	}
	return r, nil
}
