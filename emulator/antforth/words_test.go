package antforth

import (
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"forthbay/internal/testenv"
)

// The stack comments in the firmware say how many cells each word takes.
func TestEveryWordChecksItsArguments(t *testing.T) {
	paths, err := filepath.Glob("firmware/*/*.asm")
	if err != nil {
		t.Fatal(err)
	}
	header := regexp.MustCompile(`(?m)^ +(?:CODE|COLON|TOOL|HOSTED) \w+, '(\S+)'.*?; \( (.*?)--`)
	notACell := regexp.MustCompile(`"|\*|\.\.\.`)
	double := regexp.MustCompile(`^(d|ud|xd)\d?$`)
	d := boot(t)
	checked := 0
	for _, path := range paths {
		for _, match := range header.FindAllStringSubmatch(testenv.Text(t, path), -1) {
			var cells []string
			for _, item := range strings.Fields(match[2]) {
				if double.MatchString(item) && match[1] != "2SWAP" && match[1] != "2OVER" {
					cells = append(cells, "1")
				}
				if !notACell.MatchString(item) {
					cells = append(cells, "1")
				}
			}
			if len(cells) == 0 || strings.Contains(match[2], "...") {
				continue
			}
			line := strings.Join(cells[1:], " ") + " " + match[1] + " NAME"
			if strings.Contains(path, "assembler") && match[1] != "EQU" {
				line = "CODE T " + line
			}
			if got := answer(d, line); got != "error -4: stack underflow" {
				t.Errorf("%s gave %q", line, got)
			}
			checked++
		}
	}
	if checked < 200 {
		t.Errorf("only %d words were checked", checked)
	}
}

func TestArithmeticMatchesGo(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 0))
	cell := func() int64 {
		if random.IntN(4) == 0 {
			return []int64{-32768, -32767, -256, -1, 1, 2, 255, 256, 32767}[random.IntN(9)]
		}
		return int64(int16(random.Uint32())>>random.IntN(12)) | 1
	}
	unsigned := func(n int64) int64 { return int64(uint16(n)) }
	wrap := func(n int64) int64 { return int64(int16(n)) }
	flag := map[bool]int64{true: -1}
	d := boot(t)
	check := func(line string, results ...int64) {
		t.Helper()
		wantAnswer(t, d, line, strings.Trim(fmt.Sprint(results), "[]")+" ok")
	}
	rounds := 300
	if testing.Short() {
		rounds = 30
	}
	for range rounds {
		a, b, c := cell(), cell(), cell()
		both := fmt.Sprint(a, b)
		check(both+" 2DUP * . 2DUP M* D. 2DUP UM* UD. /MOD . .",
			wrap(a*b), a*b, unsigned(a)*unsigned(b), wrap(a/b), a%b)
		check(both+" 2DUP < . 2DUP >= . 2DUP U> . 2DUP MIN . MAX .",
			flag[a < b], flag[a >= b], flag[unsigned(a) > unsigned(b)], min(a, b), max(a, b))
		rest := unsigned(c) % unsigned(b)
		check(fmt.Sprintf("%d. %d UM/MOD U. U.", unsigned(a)*unsigned(b)+rest, b), unsigned(a), rest)
		whole := a/2*b + c%b
		quotient, remainder := whole/b, whole%b
		check(fmt.Sprintf("%d. %d SM/REM . .", whole, b), quotient, remainder)
		if remainder != 0 && remainder < 0 != (b < 0) {
			quotient, remainder = quotient-1, remainder+b
		}
		check(fmt.Sprintf("%d. %d FM/MOD . .", whole, b), quotient, remainder)
		check(fmt.Sprintf("%d. %d. D* D.", whole, c*b), int64(int32(whole*c*b)))
		check(fmt.Sprintf("%d. %d %d M*/ D.", whole, c, b), whole*c/b)
	}
}
