package main

import (
	"bufio"
	"context"
	"io"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"cacah/internal/config"
)

// browser is a user at a headless Chromium, with the mouse and the keys.
type browser struct {
	t   *testing.T
	ctx context.Context
}

func newBrowser(t *testing.T) browser {
	t.Helper()
	ctx, cancel := context.WithTimeout(t.Context(), 20*time.Minute)
	t.Cleanup(cancel)
	ctx, _ = chromedp.NewExecAllocator(ctx, slices.Concat(chromedp.DefaultExecAllocatorOptions[:], []chromedp.ExecAllocatorOption{
		chromedp.WindowSize(1366, 768), chromedp.DisableGPU, chromedp.StartTimeout(2 * time.Minute),
		// The default options turn background networking off; these leave it no way to any other host.
		chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"), chromedp.Flag("no-proxy-server", true),
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true),
	})...)
	ctx, stop := chromedp.NewContext(ctx)
	t.Cleanup(stop)
	if err := chromedp.Do(ctx); err != nil {
		t.Fatalf("Chromium does not start; install it (Debian: chromium): %v", err)
	}
	return browser{t, ctx}
}

// visit runs a command that serves a page, and opens the page. finish presses Finish and returns what was printed after.
func (b browser) visit(folder, line string) (finish func() string) {
	b.t.Helper()
	program, _ := os.Executable()
	command := exec.CommandContext(b.ctx, program, strings.Fields(line+" --no-browser")...)
	command.Dir, command.Env, command.Stderr = folder, append(os.Environ(), programVariable+"=1"), os.Stderr
	stdout, _ := command.StdoutPipe()
	if err := command.Start(); err != nil {
		b.t.Fatal(err)
	}
	b.t.Cleanup(func() { _ = command.Process.Kill() })
	printed := bufio.NewReader(stdout)
	for {
		if address, _ := printed.ReadString('\n'); address == "" {
			b.t.Fatalf("cacah %s printed no address", line)
		} else if strings.Contains(address, "http://") {
			b.do(chromedp.Navigate(strings.TrimSpace(address)))
			break
		}
	}
	b.wait("canvas[data-ready]")
	read[bool](b, "addEventListener('error', event => { window.thrown = event.message }), true")
	return func() string {
		b.click("#finish")
		b.wait(".farewell")
		if thrown := read[string](b, "window.thrown ?? ''"); thrown != "" {
			b.t.Errorf("the page of cacah %s threw: %s", line, thrown)
		}
		rest, _ := io.ReadAll(printed)
		if err := command.Wait(); err != nil {
			b.t.Fatalf("cacah %s: %v", line, err)
		}
		return string(rest)
	}
}

func (b browser) do(steps ...chromedp.Action[chromedp.Void]) {
	b.t.Helper()
	if err := chromedp.Do(b.ctx, steps...); err != nil {
		b.t.Fatal(err)
	}
}

func read[T any](b browser, expression string) T {
	b.t.Helper()
	value, err := chromedp.Run(b.ctx, chromedp.Evaluate[T](expression))
	if err != nil {
		b.t.Fatalf("%s: %v", expression, err)
	}
	return value
}

// wait gives the page ample time to show something, and says what it shows instead.
func (b browser) wait(selector string) {
	b.t.Helper()
	for deadline := time.Now().Add(2 * time.Minute); !b.has(selector); time.Sleep(30 * time.Millisecond) {
		if time.Now().After(deadline) || b.has(".notice.failure") {
			b.t.Fatalf("the page lacks %s:\n%s", selector, b.text("body"))
		}
	}
}

func (b browser) has(selector string) bool {
	return read[bool](b, "Boolean(document.querySelector(`"+selector+"`))")
}

func (b browser) text(selector string) string {
	return read[string](b, "document.querySelector(`"+selector+"`).textContent")
}

// settled matches a page that awaits no answer which could move a control from under the mouse.
const settled = "body:not(:has([aria-busy])) "

func (b browser) click(selectors ...string) {
	b.t.Helper()
	for _, selector := range selectors {
		b.wait(settled + selector + ":not(:disabled)")
		at := read[[]float64](b, "{ const e = document.querySelector(`"+selector+"`); e.scrollIntoView({block: 'nearest'});"+
			"const r = e.getBoundingClientRect(), at = [r.x + r.width / 2, r.y + r.height / 2]; e.contains(document.elementFromPoint(...at)) ? at : [] }")
		if len(at) == 0 {
			b.t.Fatalf("something covers %s", selector)
		}
		b.do(chromedp.MouseClickXY(at[0], at[1]))
	}
}

func (b browser) press(keys string) { b.do(chromedp.KeyEvent(keys)) }

// fill types over what a box holds.
func (b browser) fill(selector, text string) {
	b.t.Helper()
	b.click(selector)
	b.do(chromedp.KeyEvent("a", chromedp.KeyModifiers(chromedp.ModifierCtrl)))
	b.press(text + kb.Enter)
}

// choose sets a list or a date, whose pickers a headless browser does not show.
func (b browser) choose(selector, value string) {
	b.t.Helper()
	b.wait(settled + selector)
	read[bool](b, "{ const e = document.querySelector(`"+selector+"`); e.value = `"+value+"`; e.dispatchEvent(new Event('change')) }")
}

// onScreen is where a pixel of a 640 by 480 picture is shown.
func (b browser) onScreen(p config.Point) (x, y float64) {
	b.wait(settled + ".stage")
	r := read[[4]float64](b, "{ const r = document.querySelector('canvas').getBoundingClientRect(); [r.x, r.y, r.width, r.height] }")
	return r[0] + p[0]*r[2]/640, r[1] + p[1]*r[3]/480
}

func (b browser) point(points ...config.Point) {
	for _, p := range points {
		b.do(chromedp.MouseClickXY(b.onScreen(p)))
	}
}

func (b browser) drag(from, to config.Point) {
	x, y := b.onScreen(from)
	toX, toY := b.onScreen(to)
	b.do(chromedp.DragAndDropXY(x, y, toX, toY, 3))
}
