package telnet

// Commands, which follow iac (RFC 854).
const (
	se   = 240
	nop  = 241
	brk  = 243
	ip   = 244
	ayt  = 246
	ec   = 247
	sb   = 250
	will = 251
	wont = 252
	do   = 253
	dont = 254
	iac  = 255
)

// Options.
const (
	binary          = 0  // RFC 856
	echo            = 1  // RFC 857
	suppressGoAhead = 3  // RFC 858
	windowSize      = 31 // RFC 1073
	newEnviron      = 39 // RFC 1572
)

type optionState uint8

const (
	unsupported optionState = iota
	off
	asked
	on
)

// A side holds the options of one direction, and negotiates them without loops
// (RFC 1143).
type side struct {
	yes, no byte // what we say about this side
	options [newEnviron + 1]optionState
}

// newSide returns a side, and the requests for the options that it is to have.
func newSide(yes, no byte, wanted ...byte) (s side, requests []byte) {
	s = side{yes: yes, no: no}
	for _, option := range wanted {
		s.options[option] = asked
		requests = append(requests, iac, yes, option)
	}
	return s, requests
}

func (s *side) state(option byte) optionState {
	if int(option) >= len(s.options) {
		return unsupported
	}
	return s.options[option]
}

// hear takes the client's word on an option, and returns the reply, if any.
func (s *side) hear(option byte, enable bool) []byte {
	was := s.state(option)
	switch {
	case was == unsupported && enable:
		return []byte{iac, s.no, option}
	case was == unsupported:
	case enable:
		if s.options[option] = on; was == off {
			return []byte{iac, s.yes, option}
		}
	default:
		if s.options[option] = off; was == on {
			return []byte{iac, s.no, option}
		}
	}
	return nil
}

// The marks in a NEW-ENVIRON message.
const (
	environIs   = 0
	environSend = 1

	environVar     = 0
	environValue   = 1
	environEscape  = 2
	environUserVar = 3
)

// userIn returns the value of USER in a NEW-ENVIRON list.
func userIn(list []byte) string {
	type field struct {
		mark byte
		text []byte
	}
	var fields []field
	for i := 0; i < len(list); i++ {
		b := list[i]
		if b == environEscape && i+1 < len(list) {
			i++
		} else if b <= environUserVar {
			fields = append(fields, field{mark: b})
			continue
		}
		if last := len(fields) - 1; last >= 0 {
			fields[last].text = append(fields[last].text, list[i])
		}
	}
	for i := 1; i < len(fields); i++ {
		if name := fields[i-1]; name.mark == environVar && string(name.text) == "USER" && fields[i].mark == environValue {
			return string(fields[i].text)
		}
	}
	return ""
}
