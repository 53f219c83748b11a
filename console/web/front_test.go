package web_test

import (
	"crypto/ed25519"
	"crypto/tls"
	"crypto/x509"
	"encoding/pem"
	"errors"
	"math/big"
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/coder/websocket"

	"forthbay/internal/testdaemon"
	"forthbay/internal/testenv"
)

// issue writes a certificate for bay.example, and returns a client that trusts only that.
func issue(t *testing.T, site *testdaemon.Site) *http.Client {
	public, private, _ := ed25519.GenerateKey(nil)
	template := &x509.Certificate{SerialNumber: big.NewInt(1), DNSNames: []string{"bay.example"}, NotAfter: time.Now().Add(time.Hour)}
	certificate, err := x509.CreateCertificate(nil, template, template, public, private)
	key, keyErr := x509.MarshalPKCS8PrivateKey(private)
	testenv.Must(t, errors.Join(err, keyErr))
	file := pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: certificate})
	site.WriteFile("cert.pem", string(file))
	site.WriteFile("key.pem", string(pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: key})))
	roots := x509.NewCertPool()
	roots.AppendCertsFromPEM(file)
	return &http.Client{Transport: &http.Transport{DisableKeepAlives: true, TLSClientConfig: &tls.Config{RootCAs: roots, ServerName: "bay.example"}}}
}

func TestReloadRenewsTheCertificate(t *testing.T) {
	site := testdaemon.NewSite(t, "tls_cert = \"cert.pem\"\ntls_key = \"key.pem\"\n"+oneForth)
	first := issue(t, site)
	d := site.Start()
	serves := func(c *http.Client) bool {
		response, err := c.Get("https://" + d.HTTP + "/healthz")
		return err == nil && response.Body.Close() == nil && response.StatusCode == http.StatusOK
	}
	conn, _, err := websocket.Dial(t.Context(), "wss://"+d.HTTP+"/machines/rforth/console", &websocket.DialOptions{HTTPClient: first, Host: "bay.example"})
	testenv.Must(t, err)
	defer func() { _ = conn.CloseNow() }()
	testdaemon.Eventually(t, "the session has begun", func() bool { return strings.Contains(d.Ctl("who"), "web") })

	second := issue(t, site)
	if !serves(first) || serves(second) {
		t.Error("the certificate has changed without a reload")
	}
	d.Ctl("reload")
	if serves(first) || !serves(second) || !strings.Contains(d.Ctl("who"), "web") {
		t.Error("the reload has not renewed the certificate, or has ended a session")
	}
	site.WriteFile("key.pem", "half written")
	if r := d.Run("ctl", "reload", ""); r.Status != 1 || !strings.Contains(r.Err, "key.pem") || !serves(second) {
		t.Errorf("a bad key: %+v", r)
	}

	links := d.Run("ctl", "invite g --type rfo", "Ada").Out
	_, code, found := strings.Cut(links, "/#/join/")
	response, err := second.Post("https://"+d.HTTP+"/join", "", strings.NewReader(code))
	testenv.Must(t, err)
	defer response.Body.Close()
	if cookies := response.Cookies(); !found || !strings.Contains(links, "https://bay.example:") || len(cookies) != 1 || !cookies[0].Secure || cookies[0].MaxAge < 365*24*3600 {
		t.Errorf("the links are %q, and the cookies %v", links, cookies)
	}
}

func TestOnlyATrustedProxyNamesTheClient(t *testing.T) {
	const trusting = `trusted_proxies = ["127.0.0.1", "192.0.2.0/28"]` + "\n"
	for _, tt := range []struct{ toml, forwardedFor, want string }{
		{"", "203.0.113.5", "127.0.0.1:"},
		{trusting, "203.0.113.5", "203.0.113.5"},
		{trusting, "198.51.100.1, 203.0.113.5, 192.0.2.3", "203.0.113.5"},
		{trusting, "[2001:db8::1]:4711", "2001:db8::1"},
		{trusting, "203.0.113.5, <b>", "127.0.0.1:"},
	} {
		d := testdaemon.Start(t, tt.toml+oneForth)
		newClient(t, d, "X-Forwarded-For", tt.forwardedFor).attach("rforth").Expect(" ok")
		d.Log.Expect(`msg="session opened" user=anonymous transport=web from=` + tt.want)
		if who := d.Ctl("who"); !strings.Contains(who, tt.want) {
			t.Errorf("%s: who says %s", tt.forwardedFor, who)
		}
	}
}
