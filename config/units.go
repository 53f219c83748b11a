package config

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"time"
)

// A Size is a number of bytes, written like 4096, "32KiB" or "8MB".
type Size int64

var sizeUnits = map[string]float64{
	"": 1, "b": 1, "kb": 1e3, "mb": 1e6, "gb": 1e9, "kib": 1 << 10, "mib": 1 << 20, "gib": 1 << 30,
}

// UnmarshalText reads a size.
func (s *Size) UnmarshalText(text []byte) error {
	n, ok := quantity(text, sizeUnits)
	if !ok {
		return fmt.Errorf(`%q is not a size; write it like "32KiB" or "8MiB"`, text)
	}
	*s = Size(n)
	return nil
}

func (s Size) String() string {
	switch {
	case s > 0 && s%(1<<20) == 0:
		return fmt.Sprintf("%d MiB", s>>20)
	case s > 0 && s%(1<<10) == 0:
		return fmt.Sprintf("%d KiB", s>>10)
	}
	return fmt.Sprintf("%d bytes", int64(s))
}

// A Frequency is in cycles a second, written like "8MHz". "off" is zero.
type Frequency int64

var frequencyUnits = map[string]float64{"hz": 1, "khz": 1e3, "mhz": 1e6, "ghz": 1e9}

// UnmarshalText reads a frequency.
func (f *Frequency) UnmarshalText(text []byte) error {
	n, ok := quantity(text, frequencyUnits)
	if (!ok || n < 100) && string(text) != Off {
		return fmt.Errorf(`%q is not a clock rate of 100Hz or more; write it like "8MHz", or "off"`, text)
	}
	*f = Frequency(n)
	return nil
}

var numberAndUnit = regexp.MustCompile(`^([0-9][0-9_]*(?:\.[0-9]+)?) ?([A-Za-z]*)$`)

func quantity(text []byte, units map[string]float64) (int64, bool) {
	found := numberAndUnit.FindStringSubmatch(string(text))
	if found == nil {
		return 0, false
	}
	n, err := strconv.ParseFloat(strings.ReplaceAll(found[1], "_", ""), 64)
	unit, known := units[strings.ToLower(found[2])]
	return int64(n * unit), err == nil && known && n*unit < 1<<50
}

// A Duration is written like "30s" or "2m".
type Duration time.Duration

// UnmarshalText reads a duration.
func (d *Duration) UnmarshalText(text []byte) error {
	parsed, err := time.ParseDuration(string(text))
	if err != nil {
		return fmt.Errorf(`%q is not a duration; write it like "30s" or "2m"`, text)
	}
	*d = Duration(parsed)
	return nil
}

// A Key is a control key, written like "ctrl-t" or "^T". "off" is zero.
type Key byte

func ctrl(letter byte) Key { return Key(letter & 0x1F) }

// A menu key must not be one that typing needs: break, Backspace, Tab, Enter, Escape.
var controlKey = regexp.MustCompile(`^(?:CTRL[-+]|\^)([ABD-GKLN-Z\\\]^_])$`)

// UnmarshalText reads a key.
func (k *Key) UnmarshalText(text []byte) error {
	found := controlKey.FindStringSubmatch(strings.ToUpper(string(text)))
	switch {
	case found != nil:
		*k = ctrl(found[1][0])
	case string(text) == Off:
		*k = 0
	default:
		return fmt.Errorf(`%q is not a free control key; write it like "ctrl-t", or "off"`, text)
	}
	return nil
}

func (k Key) String() string {
	if k == 0 {
		return Off
	}
	return "Ctrl-" + string(rune(k|0x40))
}
