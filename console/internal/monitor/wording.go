package monitor

import (
	"fmt"
	"strconv"
	"strings"

	"forthbay/emulator"
	"forthbay/internal/inspect"
)

// count groups digits, as in 1,234,567.
func count(n int64) string {
	digits := strconv.FormatInt(n, 10)
	for at := len(digits) - 3; at > 0; at -= 3 {
		digits = digits[:at] + "," + digits[at:]
	}
	return digits
}

func plural(n int64, unit string) string {
	if n != 1 {
		unit += "s"
	}
	return count(n) + " " + unit
}

func cycles(n int64) string { return plural(n, "cycle") }

// ago ends a sentence about a moment, and is empty for the present.
func ago(view *inspect.View) string {
	if view.Ago == 0 {
		return ""
	}
	return ", " + cycles(view.Ago) + " ago"
}

func placeText(name string, address uint32) string {
	if _, isNumber := inspect.Number(name); isNumber || name == "" {
		return inspect.Hex(address)
	}
	return name + " (" + inspect.Hex(address) + ")"
}

// maxItems is how much of a stack fits on a line or two.
const maxItems = 24

// stackText shows a stack as Forth's .S does: its depth, and then its items up to the top.
func stackText(stack emulator.Stack, hex bool) string {
	words := []string{fmt.Sprintf("<%d>", len(stack.Items))}
	if len(stack.Items) > maxItems {
		words = append(words, "...")
	}
	for _, item := range stack.Items[max(0, len(stack.Items)-maxItems):] {
		if hex {
			words = append(words, inspect.Hex(uint32(uint16(item))))
		} else {
			words = append(words, strconv.FormatInt(item, 10))
		}
	}
	return strings.Join(words, " ")
}
