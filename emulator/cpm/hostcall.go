package cpm

// hostFunction is the BDOS function by which a program talks to this machine,
// with a letter in B. Any other CP/M answers 0. The letters are a stored format.
const hostFunction = 231

const noTimeLimit = 0xFFFF

// hostCall returns the call's result, or that it must wait for one.
func (m *machine) hostCall(letter byte, argument uint16) (result uint16, then outcome) {
	t := &m.timer
	switch letter {
	case 'H':
		if m.Role == resident {
			return 2, done
		}
		return 1, done
	case 'A':
		return m.attach(argument), done
	case 'B':
		m.Handler = argument
		m.memory.Read(argument, m.HandlerCode[:])
	case 'P':
		m.Patience = argument
	case 'E':
		m.result.Errors++
		m.disturb()
	case 'D':
		m.result.Hangup = true
		m.disturb()
	case 'K', 'S':
		if letter == 'K' && argument == 0 {
			m.Background = true
			return uint16(truth(len(m.line.In) > 0)), done
		}
		if argument == 0 {
			break
		}
		t.setDeadline(m.tick, argument)
		if argument == noTimeLimit {
			t.Deadline = 0
		}
		t.KeyEndsWait, m.Background = letter == 'K', false
		return 0, mustWait
	case 'T':
		t.Counter, t.CounterHook = argument, m.cpu.HL
	default:
		if c := m.attachment.companion(); c != nil && 'a' <= letter && letter <= 'z' {
			m.disturb()
			m.work += fileCost
			return c.Call(host{m}, letter), done
		}
	case 'R':
		return uint16(truth(m.binary) & 1), done
	}
	return 0, done
}

func (m *machine) wait() {
	t := &m.timer
	keyed := t.KeyEndsWait && len(m.line.In) > 0
	switch {
	case keyed || t.Deadline != 0 && t.Deadline <= m.tick:
		m.cpu.HL = uint16(truth(keyed))
	case t.KeyEndsWait:
		m.blockAtTrap(onWait)
	default:
		m.blockAtTrap(onSleep)
	}
}
