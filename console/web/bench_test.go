package web_test

import (
	"fmt"
	"strings"
	"testing"

	"forthbay/internal/testdaemon"
)

// BenchmarkPasteInThePage times 100 KB, until the terminal shows the answer to its last line.
func BenchmarkPasteInThePage(b *testing.B) {
	browser := startChromium(b)
	for _, name := range []string{"antforth", "rforth", "salad"} {
		b.Run(name, func(b *testing.B) {
			page := openMachine(b, browser, testdaemon.Start(b, "[machines."+name+"]"), name)
			for round := 1000; b.Loop(); round++ {
				page.insert(strings.Repeat("1 2 + drop 3 4 + drop\n", 4600) + fmt.Sprintf("%d 7000 + .\n", round))
				page.awaitText(terminal, fmt.Sprint(round+7000))
			}
		})
	}
}
