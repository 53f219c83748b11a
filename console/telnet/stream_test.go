package telnet

import (
	"bytes"
	"fmt"
	"io"
	"strings"
	"testing"
	"testing/iotest"
)

const opening = "\xff\xfb\x01\xff\xfb\x03\xff\xfb\x00\xff\xfd\x03\xff\xfd\x00\xff\xfd\x1f\xff\xfd\x27"

type exchange struct{ data, reply, user string }

// decode plays a client's bytes to a stream. A break shows as <BRK> in the data.
func decode(wire io.Reader) exchange {
	var data, reply bytes.Buffer
	s := newStream(struct {
		io.Reader
		io.Writer
	}{wire, &reply})
	s.onBreak = func() { data.WriteString("<BRK>") }
	s.onResize = func(columns, rows int) { fmt.Fprintf(&data, "<%dx%d>", columns, rows) }
	for piece := make([]byte, 64); ; {
		n, err := s.Read(piece)
		if data.Write(piece[:n]); err != nil {
			return exchange{data.String(), strings.TrimPrefix(reply.String(), opening), s.user}
		}
	}
}

var exchanges = []struct {
	name, wire string
	want       exchange
}{
	{"doubled IAC", "a\xff\xffb", exchange{data: "a\xffb"}},
	{"each Enter", "a\r\x00b\r\nc\rd\n", exchange{data: "a\rb\rc\rd\n"}},
	{"binary changes nothing", "\xff\xfb\x00a\r\x00b\r\n", exchange{data: "a\r\x00b\r\n"}},
	{"breaks keep their place", "a\xff\xf3b\xff\xf4", exchange{data: "a<BRK>b<BRK>"}},
	{"EC erases, others vanish", "a\xff\xf7\xff\xf8\xff\xf5\xff\xf1\xff\xf9\xff\xf2b", exchange{data: "a\bb"}},
	{"AYT", "\xff\xf6", exchange{reply: "\r\n[forthbay: here]\r\n"}},
	{"answers get no reply", "\xff\xfd\x01\xff\xfd\x01\xff\xfe\x03\xff\xfc\x00", exchange{}},
	{"the client may not echo", "\xff\xfb\x01", exchange{reply: "\xff\xfe\x01"}},
	{"others are refused", "\xff\xfb\x22\xff\xfd\xc8\xff\xfc\x22", exchange{reply: "\xff\xfe\x22\xff\xfc\xc8"}},
	{"a switch-off is acknowledged once", "\xff\xfd\x01\xff\xfe\x01\xff\xfe\x01", exchange{reply: "\xff\xfc\x01"}},
	{"and may be taken back", "\xff\xfe\x01\xff\xfd\x01", exchange{reply: "\xff\xfb\x01"}},
	{
		"telnet -l", "\xff\xfb\x27\xff\xfa\x27\x00\x00DISPLAY\x01:0\x00USER\x01z\x02\x018\xff\xff\x03USER\x01no\xff\xf0a",
		exchange{"a", "\xff\xfa\x27\x01\xff\xf0", "z\x018\xff"},
	},
	{"the window's size", "\xff\xfb\x1f\xff\xfa\x1f\x01\xff\xff\x00\x18\xff\xf0", exchange{data: "<511x24>"}},
	{"a long subnegotiation", "\xff\xfa\x18" + strings.Repeat("x\xff\xff", 5000) + "\xff\xf0a", exchange{data: "a"}},
	{"an unfinished one", "\xff\xfa\x18x\xff\xf3a", exchange{data: "<BRK>a"}},
}

func TestRead(t *testing.T) {
	for _, tt := range exchanges {
		if got := decode(iotest.OneByteReader(strings.NewReader(tt.wire))); got != tt.want {
			t.Errorf("%s: got %q, want %q", tt.name, got, tt.want)
		}
	}
}

func TestWrite(t *testing.T) {
	for _, tt := range []struct{ name, agreed, want string }{
		{"text", "", "a\r\nb\r\x00c\xff\xff\n"},
		{"binary", "\xff\xfd\x00", "a\r\nb\rc\xff\xff\n"},
	} {
		wire := bytes.NewBufferString(tt.agreed)
		s := newStream(wire)
		wire.Truncate(len(tt.agreed))
		if _, err := io.ReadAll(s); err != nil {
			t.Fatal(err)
		}
		if _, err := io.Copy(s, iotest.OneByteReader(strings.NewReader("a\r\nb\rc\xff\n"))); err != nil || wire.String() != tt.want {
			t.Errorf("%s: sent %q, %v; want %q", tt.name, wire, err, tt.want)
		}
	}
}

// A naive client answers every option command, even one that changes nothing.
func TestNegotiationEnds(t *testing.T) {
	for name, answers := range map[string]map[byte]byte{
		"agreeing": {will: do, do: will, wont: dont, dont: wont},
		"refusing": {will: dont, do: wont, wont: dont, dont: wont},
	} {
		var toServer, toClient bytes.Buffer
		s := newStream(struct {
			io.Reader
			io.Writer
		}{&toServer, &toClient})
		toServer.Write([]byte{iac, will, 34, iac, do, 5, iac, will, echo})
		for round := 0; toClient.Len() > 0; round++ {
			if round > 3 {
				t.Fatalf("%s: the server still sends %q", name, &toClient)
			}
			for toClient.Len() > 0 {
				if command := toClient.Next(3); answers[command[1]] != 0 {
					toServer.Write([]byte{iac, answers[command[1]], command[2]})
				}
			}
			if data, err := io.ReadAll(s); len(data) > 0 || err != nil {
				t.Fatalf("%s: negotiation gave the data %q, %v", name, data, err)
			}
		}
	}
}

func FuzzRead(f *testing.F) {
	for _, tt := range exchanges {
		f.Add([]byte(tt.wire[:min(len(tt.wire), 100)]))
	}
	f.Fuzz(func(t *testing.T, wire []byte) {
		if whole, split := decode(bytes.NewReader(wire)), decode(iotest.OneByteReader(bytes.NewReader(wire))); whole != split {
			t.Errorf("whole %q, byte by byte %q", whole, split)
		}
	})
}
