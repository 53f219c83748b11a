package antforth

import (
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"forthbay/emulator"
	"forthbay/emulator/internal/machinetest"
)

// runFor types text, and lets it run for a number of cycles.
func runFor(d *machinetest.Driver, text string, cycles int64) {
	d.Queue(text)
	for stop := d.Cycles + cycles; d.Cycles < stop; {
		if d.Slice(min(stop-d.Cycles, 100_000)); d.Last.Stop != emulator.Busy && d.Last.Stop != emulator.Background {
			return
		}
	}
}

func TestBreak(t *testing.T) {
	const plain = "error -28"
	for _, tt := range []struct{ name, line, want string }{
		{"colon word", "SPIN", plain},
		{"CODE word", "CODE HANG HERE JR, END-CODE HANG", plain},
		{"wild registers", "CODE HANG DI, SP 9 # LD, IX 0 # LD, IY 0 # LD, HERE JR, END-CODE HANG", plain},
		{"halt", "CODE HANG DI, HALT, END-CODE HANG", plain},
		{"banked word", "5 BANK! : FAR SPIN ; 0 BANK! FAR", plain},
		{"open definition", ": HALF [ SPIN", plain},
		{"sleep", "1000 DELAY", plain},
		{"stopped timer", "TIMER-OFF 1 MS", plain},
		{"deadlock", "0 SEMAPHORE NEVER NEVER WAIT", plain},
		{"caught", "' SPIN CATCH .", "-28 ok"},
		{"caught for ever", ": STUBBORN BEGIN ['] SPIN CATCH DROP AGAIN ; STUBBORN", plain},
		{"task that never pauses", "' SPIN TASK ACTIVATE", "task 1: error -28 error -28"},
		{"tick hook", "CODE HOOK HERE JR, END-CODE CODE GO HL ' HOOK # LD, $FDC7 CALL, HERE JR, END-CODE GO", plain},
	} {
		t.Run(tt.name, func(t *testing.T) {
			d := boot(t)
			d.Type(": KEEP 42 ; : SPIN BEGIN AGAIN ;\n")
			runFor(d, tt.line+"\n", 3_000_000)
			if got := machinetest.Fold(d.Break()); got != tt.want {
				t.Errorf("the break printed %q, want %q", got, tt.want)
			}
			wantAnswer(t, d, "KEEP . BANK@ . DEPTH .", "42 0 0 ok")
			if d.Last.Wake != 0 {
				t.Errorf("the prompt wants waking at %v", d.Last.Wake)
			}
		})
	}
}

// The break lands at random in defining, linking, paging, forgetting and switching tasks.
func TestBreakAtAnyMomentKeepsTheDictionary(t *testing.T) {
	d := boot(t)
	d.Type("TASK CONSTANT T1 : JOB BEGIN PAUSE AGAIN ; 1 BANK! : KEEP 42 ; 0 BANK!\n")
	upload(t, d, "CHURN", "MARKER M 2 BANK! : KEPT ; PAUSE 0 BANK! CODE KEPT LABEL DUP DUP FIX END-CODE M")
	d.Type(": CHURN BEGIN S\" CHURN\" INCLUDED AGAIN ;\n")
	start, words := d.Machine.Snapshot(), len(strings.Fields(d.Type("WORDS\n")))
	random := rand.New(rand.NewPCG(1, 0))
	rounds := 300
	if testing.Short() {
		rounds = 20
	}
	for range rounds {
		if err := d.Machine.Restore(start); err != nil {
			t.Fatal(err)
		}
		runFor(d, "' JOB T1 ACTIVATE CHURN\n", 100_000+random.Int64N(600_000))
		d.Break()
		wantAnswer(t, d, "T1 SLEEP : NEW KEEP 1+ ; NEW .", "43 ok")
		if got := len(strings.Fields(d.Type("WORDS\n"))); got < words+1 || got > words+3 {
			t.Fatalf("WORDS lists %d words, want %d and at most three more", got, words)
		}
	}
}

func TestBreakSparesATaskThatPauses(t *testing.T) {
	d := boot(t)
	d.Type(": JOB BEGIN 999 0 DO LOOP PAUSE AGAIN ; : SPIN BEGIN PAUSE AGAIN ; ' JOB TASK ACTIVATE\n")
	random := rand.New(rand.NewPCG(1, 0))
	for range 40 {
		runFor(d, "SPIN\n", 300_000+random.Int64N(300_000))
		if got := d.Break(); got != "error -28\r\n" {
			t.Fatalf("the break printed %q", got)
		}
	}
	wantAnswer(t, d, ".TASKS", "0 * AWAKE 1 AWAKE ok")
}

func TestTheWatchdogSparesATaskThatPauses(t *testing.T) {
	d := boot(t)
	d.Type(": JOB BEGIN 999 0 DO LOOP PAUSE AGAIN ; : SPIN BEGIN AGAIN ; ' JOB TASK ACTIVATE\n")
	runFor(d, ": STUBBORN ['] SPIN CATCH BEGIN PAUSE AGAIN ; STUBBORN\n", 1_000_000)
	if got := d.Break(); got != "error -28\r\n" {
		t.Errorf("the break printed %q", got)
	}
	wantAnswer(t, d, ".TASKS", "0 * AWAKE 1 AWAKE ok")
}

func TestAFillOverTheSystemIsReported(t *testing.T) {
	for _, line := range []string{"256 60000 0 FILL", "256 30000 65 FILL", "0 65535 0 FILL", "$9000 256 9000 MOVE", "256 20 65 FILL", "$9000 256 40 CMOVE>"} {
		t.Run(line, func(t *testing.T) {
			d := boot(t)
			if got := answer(d, line); d.Last.Stop != emulator.Wrecked || !strings.Contains(got, "Use undo") {
				t.Errorf("the machine is %v, and printed %q", d.Last.Stop, got)
			}
			if len(d.Reports) != 1 || len(d.Reports[0].Files) != 0 {
				t.Errorf("the reports are %q, want one that names no file", d.Reports)
			}
			if d.Break(); d.Last.Stop != emulator.Wrecked {
				t.Errorf("after a break it is %v, though the Forth is gone", d.Last.Stop)
			}
		})
	}
}

func TestAJumpToZeroKeepsTheDictionary(t *testing.T) {
	d := boot(t)
	wantAnswer(t, d, ": KEEP 42 ; BANK-MAPPING-OFF", "warm boot: the dictionary is kept error -28")
	wantReport(t, d, "stdin:1: the program jumped to address 0 ...")
	wantAnswer(t, d, "KEEP .", "42 ok")
}

func TestACodeWordWithoutNextIsStopped(t *testing.T) {
	// The length of the next word's name decides whether its header is padded.
	for _, next := range []string{"", ": A ;", ": AB ;", "VARIABLE V", "CODE MORE NEXT, END-CODE", "CODE EXTRA NEXT, END-CODE"} {
		d := boot(t)
		d.Type("CODE BUMP BC INC, END-CODE " + next + " 1 BUMP\n")
		if len(d.Reports) != 1 || !d.Reports[0].Wreck || !machinetest.Matches(d.Reports[0].String(), "... BUMP ... NEXT, missing ...") {
			t.Errorf("before %q, the reports are %q", next, d.Reports)
		}
		d.Break()
		wantAnswer(t, d, "[DEFINED] BUMP .", "-1 ok")
	}
}

func TestEndlessWarmBootsAreAWreck(t *testing.T) {
	d := boot(t)
	if d.Type("' [ 1 $C7 FILL QUIT\n"); d.Last.Stop != emulator.Wrecked {
		t.Errorf("the machine is %v", d.Last.Stop)
	}
}

func TestWaitingTasksSleepUntilTheirTick(t *testing.T) {
	d := boot(t)
	d.Type("0 SEMAPHORE GO : SLOW BEGIN 10 DELAY GO SIGNAL AGAIN ; : SHOW BEGIN GO WAIT '*' EMIT AGAIN ;\n")
	d.Type("' SLOW TASK ACTIVATE ' SHOW TASK ACTIVATE\n")
	d.Elapse(time.Millisecond)
	if wait := d.Last.Wake - d.Now; d.Last.Stop != emulator.Waiting || wait < 9*time.Second || wait > 10*time.Second {
		t.Fatalf("%v for %v, want waiting for ten seconds", d.Last.Stop, wait)
	}
	before := d.Cycles
	output := d.Elapse(25 * time.Second)
	d.Restart()
	output += d.Elapse(30 * time.Second)
	if spent := d.Cycles - before; output != "*****" || spent > 200_000 {
		t.Errorf("in 55 s it printed %q in %d cycles, want five stars for next to nothing", output, spent)
	}
}

func TestBlockedTasksNeedNoWakeUp(t *testing.T) {
	d := boot(t)
	d.Type("MAILBOX BOX : JOB BOX FETCH . ; ' JOB TASK ACTIVATE\n")
	if d.Slice(100_000); d.Last.Stop != emulator.Waiting || d.Last.Wake != 0 {
		t.Errorf("%v until %v, want waiting with no wake-up", d.Last.Stop, d.Last.Wake)
	}
}

func TestABusyTaskIsBackgroundWork(t *testing.T) {
	d := boot(t)
	d.Type("2VARIABLE N : JOB BEGIN N 2@ 1 M+ N 2! PAUSE AGAIN ; ' JOB TASK ACTIVATE\n")
	first := answer(d, "N 2@ D.")
	d.Restart()
	if d.Slice(100_000); d.Last.Stop != emulator.Background {
		t.Errorf("the machine is %v, want background", d.Last.Stop)
	}
	if answer(d, "N 2@ D.") == first {
		t.Errorf("the count stands at %s", first)
	}
}

func TestStopKeyReachesAWaitingTask(t *testing.T) {
	d := boot(t)
	d.Type(": JOB 1000 DELAY ; ' JOB TASK ACTIVATE\n")
	wantOutput(t, d, "\x1c", "task 1: error -28\r\n")
}

func TestOwnHookWakesAWaitingTask(t *testing.T) {
	d := boot(t)
	d.Type("0 SEMAPHORE BEAT CODE HOOK HL BEAT # LD, (HL) INC, RET, END-CODE\n")
	d.Type("CODE INSTALL HL ' HOOK # LD, BC PUSH, $FDC7 CALL, BC POP, NEXT, END-CODE\n")
	wantAnswer(t, d, "INSTALL BEAT WAIT BEAT WAIT 1 .", "1 ok")
}

func TestTheClockRunsAtAnIdlePrompt(t *testing.T) {
	d := boot(t)
	d.Type("TICKS\n")
	d.Elapse(time.Hour)
	wantAnswer(t, d, "TICKS 2SWAP D- 64 UM/MOD . DROP", "3600 ok")
	start := d.Now
	if d.Type("2000 DELAY\n"); (d.Now - start).Round(time.Second) != 2000*time.Second {
		t.Errorf("2000 DELAY took %v", d.Now-start)
	}
}
