package web_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"log"
	"net/http"
	"net/http/httptest"
	"net/http/httputil"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"forthbay/internal/testdaemon"
	"forthbay/internal/testenv"
)

// startChromium returns the context of a browser that lasts as long as the test.
func startChromium(t testing.TB) context.Context {
	if testing.Short() {
		t.Skip("a browser is too slow for -short")
	}
	if _, err := os.Stat(filepath.Join("page", "codemirror", "index.js")); err != nil {
		testenv.Missing(t, "xterm.js and CodeMirror, which `make test` fetches")
	}
	options := append(chromedp.DefaultExecAllocatorOptions[:],
		chromedp.ExecPath(testenv.Program(t, "chromium")), chromedp.WindowSize(1400, 800), chromedp.DisableGPU,
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true),
		chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"))
	if os.Geteuid() == 0 {
		options = append(options, chromedp.NoSandbox)
	}
	ctx, stop := chromedp.NewExecAllocator(context.Background(), options...)
	t.Cleanup(stop)
	ctx, stop = chromedp.NewContext(ctx)
	t.Cleanup(stop)
	testenv.Must(t, chromedp.Do(ctx))
	return ctx
}

// A tab shows a page. A script's exception, or a breach of the page's own
// content policy, fails the test.
type tab struct {
	t   testing.TB
	ctx context.Context
}

func openTab(t testing.TB, browser context.Context, url string) tab {
	ctx, closeTab := chromedp.NewContext(browser)
	testenv.Must(t, chromedp.Do(ctx))
	messages, drained := chromedp.Console(ctx), make(chan struct{})
	go func() {
		defer close(drained)
		for message, err := range messages {
			breach := strings.Contains(message.Text, "Content Security Policy") && !strings.Contains(message.Text, "frame-ancestors")
			if err == nil && (message.IsException() || breach) {
				t.Errorf("the page reports: %v", message)
			}
		}
	}()
	t.Cleanup(func() {
		if t.Failed() {
			text, _ := chromedp.Run(ctx, chromedp.Evaluate[string]("document.body.innerText"))
			t.Logf("the page shows:\n%s", text)
		}
		closeTab()
		<-drained
	})
	b := tab{t, ctx}
	b.do(chromedp.Navigate(url))
	return b
}

func (b tab) do(steps ...chromedp.Action[chromedp.Void]) {
	b.t.Helper()
	ctx, cancel := context.WithTimeout(b.ctx, testdaemon.Patience)
	defer cancel()
	testenv.Must(b.t, chromedp.Do(ctx, steps...))
}

func evaluate[T any](b tab, script string) T {
	b.t.Helper()
	value, err := chromedp.Run(b.ctx, chromedp.Evaluate[T](script, chromedp.EvalAwaitPromise))
	testenv.Must(b.t, err)
	return value
}

func (b tab) await(condition string) {
	b.t.Helper()
	testdaemon.Eventually(b.t, condition, func() bool { return evaluate[bool](b, "Boolean("+condition+")") })
}

// shown is a script for the text of an element, which is empty unless it is visible.
func shown(selector string) string {
	return fmt.Sprintf(`(e => e?.checkVisibility() ? e.innerText.replaceAll("\u00a0", " ") : "")(document.querySelector(%q))`, selector)
}

func (b tab) awaitText(selector, text string) {
	b.t.Helper()
	b.await(fmt.Sprintf("%s.includes(%q)", shown(selector), text))
}

// press puts a key's text in its keydown, as a keyboard does. The library sends
// it apart, where preventDefault cannot stop it, and so types everything twice.
func (b tab) press(keys string, modifiers ...chromedp.Modifier) {
	b.t.Helper()
	for _, key := range keys {
		events := kb.Encode(key)
		down, up := events[0], events[len(events)-1]
		for _, modifier := range modifiers {
			down.Modifiers |= int64(modifier)
		}
		if len(events) == 3 && len(modifiers) == 0 {
			down.Text = events[1].Text
		}
		_, downErr := chromedp.Call(b.ctx, input.DispatchKeyEvent, *down)
		_, upErr := chromedp.Call(b.ctx, input.DispatchKeyEvent, *up)
		testenv.Must(b.t, errors.Join(downErr, upErr))
	}
}

func (b tab) click(selector string) {
	b.t.Helper()
	b.await(fmt.Sprintf("(e => e?.checkVisibility() && !e.disabled)(document.querySelector(%q))", selector))
	b.do(chromedp.Click(chromedp.CSS(selector)))
}

// answer waits for a question, types into its first field, and agrees.
func (b tab) answer(question, text string) {
	b.t.Helper()
	b.awaitText(".question", question)
	if text != "" {
		b.insert(text)
	}
	b.click(".question button:last-child")
	b.await(fmt.Sprintf("!%s.includes(%q)", shown(".question"), question))
}

// insert enters text as an on-screen keyboard does, with no key events.
func (b tab) insert(text string) {
	b.t.Helper()
	_, err := chromedp.Call(b.ctx, input.InsertText, input.InsertTextParams{Text: text})
	testenv.Must(b.t, err)
}

// awaitInView waits until all of each element lies in the window.
func (b tab) awaitInView(selectors ...string) {
	b.t.Helper()
	for _, selector := range selectors {
		b.await(fmt.Sprintf(`(r => r?.height > 24 && r.top >= 0 && r.left >= 0 && r.bottom <= innerHeight && r.right <= innerWidth)
			(document.querySelector(%q)?.getBoundingClientRect())`, selector))
	}
}

// drop drags a file from the desktop onto the page.
func (b tab) drop(path string) {
	b.t.Helper()
	data := &input.DragData{Items: []*input.DragDataItem{}, Files: []string{path}, DragOperationsMask: 1}
	for _, step := range []input.DispatchDragEventType{"dragEnter", "dragOver", "drop"} {
		_, err := chromedp.Call(b.ctx, input.DispatchDragEvent, input.DispatchDragEventParams{Type: step, X: 500, Y: 300, Data: data})
		testenv.Must(b.t, err)
	}
}

func (b tab) paste(text string) {
	b.t.Helper()
	evaluate[bool](b, fmt.Sprintf(`{
		const clipboardData = new DataTransfer();
		clipboardData.setData("text/plain", %q);
		document.activeElement.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true }));
	}`, text))
}

// A front is a reverse proxy. It keeps its address while the daemon behind it
// restarts, and can hide files from the page.
type front struct {
	url    string
	daemon atomic.Pointer[string]
}

func newFront(t *testing.T, d *testdaemon.Daemon, hidden ...string) *front {
	f := &front{}
	f.serve(d)
	routes := http.NewServeMux()
	for _, path := range hidden {
		routes.Handle(path, http.NotFoundHandler())
	}
	routes.Handle("/", &httputil.ReverseProxy{
		Rewrite:  func(r *httputil.ProxyRequest) { r.Out.URL.Scheme, r.Out.URL.Host = "http", *f.daemon.Load() },
		ErrorLog: log.New(io.Discard, "", 0),
	})
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		// Otherwise a quick answer closes the request's body while the proxy still reads
		// for its end, and the proxy then drops the answer.
		_ = http.NewResponseController(w).EnableFullDuplex()
		routes.ServeHTTP(w, r)
	}))
	t.Cleanup(server.Close)
	f.url = server.URL
	return f
}

func (f *front) serve(d *testdaemon.Daemon) { f.daemon.Store(new(d.HTTP)) }
