package config

import (
	"fmt"
	"net"
	"net/netip"
	"strconv"
	"strings"
)

// Off is the address that disables a listener.
const Off = "off"

func (c *Config) checkListeners(d *document) {
	taken := map[string]string{}
	for _, l := range []struct{ key, address string }{{"ssh", c.SSH}, {"telnet", c.Telnet}, {"http", c.HTTP}} {
		if err := c.CheckAddress(l.address); err != nil {
			d.fail(err, l.key)
		} else if other := taken[l.address]; other != "" && l.address != Off && !strings.HasSuffix(l.address, ":0") {
			d.fail(fmt.Errorf("%s is the address of %s already", l.address, other), l.key)
		}
		taken[l.address] = l.key
	}
}

// CheckAddress returns why the daemon may not listen on address, if it may not.
func (c *Config) CheckAddress(address string) error {
	if address == Off {
		return nil
	}
	host, port, err := net.SplitHostPort(address)
	if err == nil {
		_, err = strconv.ParseUint(port, 10, 16)
	}
	if err != nil {
		return fmt.Errorf("%q is not an address; write it like \"127.0.0.1:2222\", or %q", address, Off)
	}
	ip, _ := netip.ParseAddr(host)
	if host == "localhost" || ip.IsLoopback() || len(c.Users) > 0 || c.AllowAnonymous {
		return nil
	}
	return fmt.Errorf("%s is not a loopback address, and anyone who reached it would control every machine; "+
		"give --admin your public key, configure users, or set allow_anonymous = true", address)
}
