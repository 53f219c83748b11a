package salad

import "forthbay/emulator/salad/internal/rom"

const (
	receivePort = 34
	sendPort    = 35
	waitingPort = 36
	keyPort     = 40
	randomPort  = 41

	// maxReport holds a cause and the longest token.
	maxReport = 2 * rom.LineSize
)

// In is a byte read from a device.
func (m *machine) In(port byte) (value byte) {
	switch port {
	case receivePort:
		value = m.take()
	case waitingPort:
		value = m.waiting()
	case keyPort:
		value, m.Key = m.Key, 0
	case randomPort:
		value = byte(m.nextRandom() % 255)
	}
	return value
}

// Out is a byte written to a device.
func (m *machine) Out(port, value byte) {
	switch {
	case port == sendPort && (!m.quiet || !m.chatters()):
		m.send(value)
	case port == rom.ToolPort && m.runsForth():
		m.serveRequest(rom.Request(value))
	case port == rom.ReportPort && len(m.report) < maxReport:
		m.report = append(m.report, value)
	}
}

// nextRandom is SplitMix64, whose whole state is one number and may be any.
func (m *machine) nextRandom() uint64 {
	m.Random += 0x9e3779b97f4a7c15
	z := m.Random
	z = (z ^ z>>30) * 0xbf58476d1ce4e5b9
	z = (z ^ z>>27) * 0x94d049bb133111eb
	return z ^ z>>31
}
