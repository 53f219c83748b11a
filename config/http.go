package config

import (
	"crypto/tls"
	"errors"
	"fmt"
	"net/netip"
	"net/url"
	"slices"
	"strings"
)

// Trusts reports whether a client at that address may say whom it speaks for.
func (c *Config) Trusts(address netip.Addr) bool {
	return slices.ContainsFunc(c.proxies, func(p netip.Prefix) bool { return p.Contains(address.Unmap().WithZone("")) })
}

func (c *Config) loadHTTP(d *document) {
	c.loadCertificate(d)
	for _, proxy := range c.TrustedProxies {
		prefix, err := netip.ParsePrefix(proxy)
		if address, notOne := netip.ParseAddr(proxy); notOne == nil {
			prefix, err = address.Unmap().Prefix(address.Unmap().BitLen())
		}
		if err != nil {
			d.fail(fmt.Errorf(`%q is not an address or a range such as "10.0.0.0/8"`, proxy), "trusted_proxies")
		}
		c.proxies = append(c.proxies, prefix)
	}
	if c.URL == "" {
		return
	}
	c.URL = strings.TrimSuffix(c.URL, "/")
	u, err := url.Parse(c.URL)
	if err != nil || u.Scheme != "http" && u.Scheme != "https" || u.Hostname() == "" || u.User != nil || strings.ContainsAny(c.URL, "?# ") {
		d.fail(fmt.Errorf(`%q is not an address such as "https://bay.example.org" or "http://bay:2280"`, c.URL), "url")
	}
}

func (c *Config) loadCertificate(d *document) {
	switch {
	case c.TLSCert == "" && c.TLSKey == "":
	case c.TLSCert == "":
		d.fail(errors.New("needs tls_cert beside it"), "tls_key")
	case c.TLSKey == "":
		d.fail(errors.New("needs tls_key beside it"), "tls_cert")
	default:
		certificate, err := tls.LoadX509KeyPair(c.TLSCert, c.TLSKey)
		if err != nil {
			d.fail(fmt.Errorf("cannot use %s with the key %s: %w", c.TLSCert, c.TLSKey, err), "tls_cert")
			return
		}
		c.Certificate = &certificate
	}
}
