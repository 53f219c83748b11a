package bench

import (
	"math"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"forthbay/bench/internal/programs"
	"forthbay/emulator/catalog"
	"forthbay/internal/testenv"
)

// cpuOf groups the machines by what is being measured.
var cpuOf = map[string]string{"cpm": "z80", "antforth": "z80", "rforth": "rforth", "salad": "salad"}

// tunedTo are the programs that an emulator has been tuned to. They count in no mean.
var tunedTo = []string{"rforth-calls", "rforth-strings"}

// rounds gives each program a fair chance of a run that the host does not disturb.
// On a virtual machine, a typical run can take half as long again as the best.
const rounds = 15

// BenchmarkEmulators times `forthbay run` on the measuring set, beside the first
// release and, for a .COM program, libz80ex.
func BenchmarkEmulators(b *testing.B) {
	list, err := programs.In("testdata/measuring")
	testenv.Must(b, err)
	for _, cpu := range []string{"z80", "rforth", "salad"} {
		b.Run(cpu, func(b *testing.B) {
			var overFirst, overYardstick []float64
			for _, p := range list {
				if cpuOf[p.Machine] != cpu {
					continue
				}
				b.Run(p.Name, func(b *testing.B) {
					today, first, yardstick := timeProgram(b, p)
					report(b, today, "cpu-s")
					report(b, first/today, "x-first-release")
					if !slices.Contains(tunedTo, p.Name) {
						overFirst = append(overFirst, first/today)
					}
					if yardstick != 0 {
						report(b, yardstick/today, "x-libz80ex")
						overYardstick = append(overYardstick, yardstick/today)
					}
				})
			}
			b.Run("all", func(b *testing.B) {
				reportRatios(b, overFirst, "x-first-release")
				reportRatios(b, overYardstick, "x-libz80ex")
			})
		})
	}
}

// timeProgram returns CPU seconds. The yardstick's are 0 if it cannot run the program.
func timeProgram(b *testing.B, p programs.Program) (today, first, yardstick float64) {
	file := build(b, p)
	answer := strings.TrimSpace(testenv.Text(b, strings.TrimSuffix(p.Source, filepath.Ext(p.Source))+".expected"))
	ours, released := forthbays(b)
	now := &run{command: []string{ours, "run", p.Machine, file}, answer: answer}
	then := &run{command: []string{released, "run", p.Machine, file}, answer: answer}
	if p.Machine != "cpm" {
		takeTurns(b, rounds, now, then)
		return now.best(), then.best(), 0
	}
	// The yardstick is so slow that it sits out some rounds.
	peer := &run{command: []string{buildYardstick(b), file}, answer: answer}
	takeTurns(b, 2, now, then, peer)
	takeTurns(b, rounds-2, now, then)
	return now.best(), then.best(), peer.best()
}

func buildYardstick(b *testing.B) string {
	path := filepath.Join(b.TempDir(), "yardstick")
	if exec.Command(testenv.Program(b, "gcc"), "-O2", "-o", path, "testdata/yardstick.c", "-lz80ex").Run() != nil {
		testenv.Missing(b, "libz80ex with its header")
	}
	return path
}

func reportRatios(b *testing.B, ratios []float64, unit string) {
	if len(ratios) == 0 {
		return
	}
	product := 1.0
	for _, ratio := range ratios {
		product *= ratio
	}
	report(b, math.Pow(product, 1/float64(len(ratios))), "geomean-"+unit)
	report(b, slices.Min(ratios), "worst-"+unit)
}

// BenchmarkSystemCalls times Z80 programs that do little but call the BDOS.
func BenchmarkSystemCalls(b *testing.B) {
	list, err := programs.In("testdata/system")
	testenv.Must(b, err)
	today, first := forthbays(b)
	for _, p := range list {
		b.Run(p.Name, func(b *testing.B) {
			file := build(b, p)
			now := &run{command: []string{today, "run", "cpm", file}, answer: "done"}
			then := &run{command: []string{first, "run", "cpm", file}, answer: "done"}
			takeTurns(b, rounds, now, then)
			report(b, now.best(), "cpu-s")
			report(b, then.best()/now.best(), "x-first-release")
		})
	}
}

// BenchmarkStart times `forthbay run` with nothing to do.
func BenchmarkStart(b *testing.B) {
	for _, machine := range catalog.Types() {
		b.Run(machine.Name, func(b *testing.B) {
			arguments := []string{"run", machine.Name}
			if machine.Name == "cpm" {
				arguments = append(arguments, assembled(b, "empty"))
			}
			today, first := forthbays(b)
			now, then := &run{command: append([]string{today}, arguments...)}, &run{command: append([]string{first}, arguments...)}
			takeTurns(b, 15, now, then)
			report(b, milliseconds(percentile(now.cpu, 50)), "cpu-ms")
			report(b, milliseconds(percentile(now.wall, 50)), "wall-ms")
			report(b, milliseconds(percentile(then.cpu, 50)), "first-release-cpu-ms")
		})
	}
}

// BenchmarkROM times one loop on a cpm machine with a page of ROM mapped and
// without, less the start of the run.
func BenchmarkROM(b *testing.B) {
	today, _ := forthbays(b)
	var runs []*run
	for _, name := range []string{"empty", "rom0", "rom1"} {
		runs = append(runs, &run{command: []string{today, "run", "cpm", assembled(b, name)}})
	}
	takeTurns(b, 9, runs...)
	start, without, with := runs[0].best(), runs[1].best(), runs[2].best()
	report(b, (with-start)/(without-start), "x-time")
}
