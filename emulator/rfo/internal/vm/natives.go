package vm

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"time"
)

const (
	secondsTimer = 3 // the others count milliseconds
	notFound     = math.MaxUint16
	high         = 255 // the level of a pin that is on
)

// devices is a part of the snapshot.
type devices struct {
	EEPROM [256]byte
	Pins   [32]byte
	Timers [4]timer

	Asleep bool // the native at PC has begun its delay
	Wake   time.Duration

	SpeedTestTime     time.Duration
	SpeedTestExecuted int64
}

type timer struct {
	Running bool
	Since   time.Duration
}

// A native is a function of the host. Its id is its place in natives.
type native struct {
	name  string
	stack string // such as "b i --"; it also sets the number of arguments and results
	// run finds its arguments in args, the deepest first. One that waits is
	// called again with the same arguments.
	run func(v *VM, args []uint16) (result uint16, stop Stop)
}

// An arity counts a native's arguments and results.
type arity struct{ in, out int }

const maxArguments = 3

var (
	natives []native
	arities []arity
)

// The table cannot be natives' initial value, because two of its functions
// read it.
func init() {
	natives = []native{
		{"?", "--", listNatives},
		{"Sys.Find", "addr n -- id", findNative},
		{"Sys.Free", "--", printFree},
		{"Sys.Delay", "t --", delay(time.Millisecond)},
		{"Sys.DelayUs", "t --", delay(time.Microsecond)},
		{"Sys.TimerSet", "timer --", setTimer(true)},
		{"Sys.TimerGet", "timer -- t", readTimer},
		{"Sys.TimerCancel", "timer --", setTimer(false)},
		{"Sys.EE.Length", "-- 256", eepromLength},
		{"Sys.EE.Write", "b i --", writeEEPROM},
		{"Sys.EE.Read", "i -- b", readEEPROM},
		{"Pin.ModeOut", "pin --", writePin(func(level byte, _ uint16) byte { return level })},
		{"Pin.ModeIn", "pin --", writePin(func(byte, uint16) byte { return 0 })},
		{"Pin.ModeInPullup", "pin --", writePin(func(byte, uint16) byte { return high })},
		{"Pin.WriteDigital", "v pin --", writePin(func(_ byte, value uint16) byte { return digital(value != 0) })},
		{"Pin.WriteAnalog", "v pin --", writePin(func(_ byte, value uint16) byte { return byte(value) })},
		{"Pin.PulseDigitalMs", "t v pin --", pulsePin(time.Millisecond)},
		{"Pin.PulseDigitalUs", "t v pin --", pulsePin(time.Microsecond)},
		{"Pin.ReadDigital", "pin -- v", readPin(func(level int) int { return level / 128 })},
		{"Pin.ReadAnalog", "pin -- v", readPin(func(level int) int { return level * 1023 / high })},
		{"Util.Itoa", "v base buf --", appendNumber},
		{"SpeedTest.Start", "--", startSpeedTest},
		{"SpeedTest.Stop", "--", stopSpeedTest},
	}
	for _, n := range natives {
		before, after, _ := strings.Cut(n.stack, "--")
		arities = append(arities, arity{strings.Count(before, " "), strings.Count(after, " ")})
	}
}

// nativeCycles is the extra price of a native, which takes longer than an instruction.
const nativeCycles = 8

func (v *VM) native() Stop {
	id := int(v.peek(0))
	if id >= len(natives) {
		return badArgument
	}
	in, out := arities[id].in, arities[id].out
	if stop := v.fits(in+1, out); stop != Running {
		return stop
	}
	if v.console.Full() {
		return Yielded
	}
	args := v.arguments[:in]
	for i := range args {
		args[i] = v.peek(uint16(in - i))
	}
	result, stop := natives[id].run(v, args)
	if stop != Running {
		return stop
	}
	v.fuel -= nativeCycles
	v.Depth -= uint16(in + 1)
	if out > 0 {
		v.push(result)
	}
	return Running
}

func (v *VM) printLine(format string, n int64) {
	v.polling = polling{}
	v.console.PrintLine(fmt.Sprintf(format, n))
}

func listNatives(v *VM, _ []uint16) (uint16, Stop) {
	v.polling = polling{}
	for _, n := range natives {
		v.console.PrintLine(fmt.Sprintf("%-19s %s", n.name, n.stack))
	}
	return 0, Running
}

func findNative(v *VM, args []uint16) (uint16, Stop) {
	name, stop := v.read(args[0], args[1])
	if id := slices.IndexFunc(natives, func(n native) bool { return n.name == string(name) }); id >= 0 {
		return uint16(id), stop
	}
	return notFound, stop
}

func printFree(v *VM, _ []uint16) (uint16, Stop) {
	v.printLine("Free: %d", int64(callStack-v.Here))
	return 0, Running
}

// sleep begins a delay, or goes on with it.
func (v *VM) sleep(span time.Duration) Stop {
	switch d := &v.devices; {
	case !d.Asleep && span > 0:
		d.Asleep, d.Wake, v.polling = true, v.console.Now()+span, polling{}
		return Unfinished
	case d.Asleep && !v.console.Reached(d.Wake):
		return Sleeping
	default:
		d.Asleep = false
		return Running
	}
}

func delay(unit time.Duration) func(*VM, []uint16) (uint16, Stop) {
	return func(v *VM, args []uint16) (uint16, Stop) { return 0, v.sleep(time.Duration(args[0]) * unit) }
}

func setTimer(running bool) func(*VM, []uint16) (uint16, Stop) {
	return func(v *VM, args []uint16) (uint16, Stop) {
		if int(args[0]) >= len(v.devices.Timers) {
			return 0, badArgument
		}
		v.devices.Timers[args[0]] = timer{running, v.console.Now()}
		return 0, Running
	}
}

func readTimer(v *VM, args []uint16) (uint16, Stop) {
	if int(args[0]) >= len(v.devices.Timers) {
		return 0, badArgument
	}
	unit := time.Millisecond
	if args[0] == secondsTimer {
		unit = time.Second
	}
	t := v.devices.Timers[args[0]]
	if !t.Running {
		return math.MaxUint16, Running
	}
	ticks := (v.console.Now() - t.Since) / unit
	if ticks >= math.MaxUint16 {
		return math.MaxUint16, Running
	}
	v.polling.SawTime = true
	return uint16(ticks), Running
}

func eepromLength(v *VM, _ []uint16) (uint16, Stop) { return uint16(len(v.devices.EEPROM)), Running }

func writeEEPROM(v *VM, args []uint16) (uint16, Stop) {
	if int(args[1]) >= len(v.devices.EEPROM) {
		return 0, badArgument
	}
	v.devices.EEPROM[args[1]] = byte(args[0])
	return 0, Running
}

func readEEPROM(v *VM, args []uint16) (uint16, Stop) {
	if int(args[0]) >= len(v.devices.EEPROM) {
		return 0, badArgument
	}
	return uint16(v.devices.EEPROM[args[0]]), Running
}

func digital(on bool) byte { return byte(flag(on)) * high }

// pin returns the level of the pin that the last argument names, or nil.
func (v *VM) pin(args []uint16) *byte {
	if n := int(args[len(args)-1]); n < len(v.devices.Pins) {
		return &v.devices.Pins[n]
	}
	return nil
}

func writePin(change func(level byte, value uint16) byte) func(*VM, []uint16) (uint16, Stop) {
	return func(v *VM, args []uint16) (uint16, Stop) {
		level := v.pin(args)
		if level == nil {
			return 0, badArgument
		}
		*level = change(*level, args[0])
		return 0, Running
	}
}

func pulsePin(unit time.Duration) func(*VM, []uint16) (uint16, Stop) {
	return func(v *VM, args []uint16) (uint16, Stop) {
		level := v.pin(args)
		if level == nil {
			return 0, badArgument
		}
		stop := v.sleep(time.Duration(args[0]) * unit)
		*level = digital((args[1] != 0) == (stop != Running))
		return 0, stop
	}
}

func readPin(scale func(level int) int) func(*VM, []uint16) (uint16, Stop) {
	return func(v *VM, args []uint16) (uint16, Stop) {
		level := v.pin(args)
		if level == nil {
			return 0, badArgument
		}
		return uint16(scale(int(*level))), Running
	}
}

func appendNumber(v *VM, args []uint16) (uint16, Stop) {
	value, base, buffer := args[0], args[1], args[2]
	text := fmt.Sprint(int16(value))
	switch {
	case base == 16:
		text = fmt.Sprintf("0x%X", value)
	case base != 10 && isBase(base):
		text = string(digits(new([maxDigits]byte), value, base))
	}
	if !v.allotted(buffer) {
		return 0, badAddress
	}
	length := int(v.memory[buffer])
	if length+len(text) > math.MaxUint8 {
		return 0, badArgument
	}
	if stop := v.write(buffer+1+uint16(length), []byte(text)...); stop != Running {
		return 0, stop
	}
	return 0, v.write(buffer, byte(length+len(text)))
}

func startSpeedTest(v *VM, _ []uint16) (uint16, Stop) {
	if v.Executed != v.ClockReadAt {
		return 0, Yielded
	}
	v.devices.SpeedTestTime, v.devices.SpeedTestExecuted = v.console.Now(), v.Executed
	return 0, Running
}

func stopSpeedTest(v *VM, _ []uint16) (uint16, Stop) {
	if v.Executed != v.ClockReadAt {
		return 0, Yielded
	}
	elapsed, executed := v.console.Now()-v.devices.SpeedTestTime, v.Executed-v.devices.SpeedTestExecuted
	v.printLine("Time: %d ms", elapsed.Milliseconds())
	v.printLine("Instructions: %d", executed)
	v.printLine("Per second: %d", int64(float64(executed)/max(elapsed, time.Microsecond).Seconds()))
	return 0, Running
}
