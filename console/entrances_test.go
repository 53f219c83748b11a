package console

import (
	"net"
	"net/netip"
	"testing"

	"forthbay/config"
)

// No listener is opened: the addresses are only data.
func TestLinksNameAHostThatOthersCanReach(t *testing.T) {
	address := func(text string) net.Addr {
		if text == config.Off {
			return nil
		}
		return net.TCPAddrFromAddrPort(netip.MustParseAddrPort(text))
	}
	for _, tt := range []struct {
		config        config.Config
		http, reached string
		link, host    string
		doubt         bool
	}{
		{config.Config{}, "[::]:2280", "192.0.2.7:2222", "http://192.0.2.7:2280/#/join/C", "192.0.2.7", true},
		{config.Config{}, "[::]:2280", "[2001:db8::7]:2222", "http://[2001:db8::7]:2280/#/join/C", "2001:db8::7", true},
		{config.Config{}, "192.0.2.9:80", "192.0.2.7:2222", "http://192.0.2.9:80/#/join/C", "192.0.2.7", false},
		{config.Config{}, "127.0.0.1:2280", "192.0.2.7:2222", "http://localhost:2280/#/join/C", "192.0.2.7", true},
		{config.Config{}, config.Off, "192.0.2.7:2222", "ssh://C@192.0.2.7:2222", "192.0.2.7", true},
		{config.Config{HTTPHosts: []string{"bay.example"}}, "[::]:2280", "192.0.2.7:2222", "http://bay.example:2280/#/join/C", "bay.example", false},
		{config.Config{URL: "https://bay.example/f"}, "127.0.0.1:2280", "192.0.2.7:2222", "https://bay.example/f/#/join/C", "bay.example", false},
	} {
		e := entrances(&tt.config, address("[::]:2222"), address(tt.http), outwardHost(address(tt.reached)))
		if e.Link("C") != tt.link || e.SSHHost != tt.host || (e.Doubt != "") != tt.doubt {
			t.Errorf("got %+v, want %s and SSH on %s", e, tt.link, tt.host)
		}
	}
	if ip, err := netip.ParseAddr(outwardHost(address("127.0.0.1:2222"))); err == nil && ip.IsLoopback() {
		t.Errorf("a teacher on the daemon's own host gets links to %v", ip)
	}
}
