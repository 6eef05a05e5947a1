//go:build unix

package acceptance

import (
	"bufio"
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/chromedp/cdproto/browser"
	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp"
)

// A tab is Chromium on the page of a `restock serve` of its own.
type tab struct {
	*testing.T
	ctx       context.Context
	downloads string
	home      string // of the user, which outlasts a server
	stop      func() // ends the server
}

func openPage(t *testing.T, flags ...string) *tab {
	t.Helper()
	if testing.Short() {
		t.Skip("a browser takes seconds")
	}
	need(t, "chromium", "chromium", "--version")
	b := &tab{T: t, downloads: t.TempDir(), home: t.TempDir()}
	link := b.startServing(flags...)
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath("chromium"), chromedp.DisableGPU,
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true),
		chromedp.WindowSize(1440, 900))
	if os.Geteuid() == 0 {
		options = append(options, chromedp.NoSandbox)
	}
	allocator, endBrowser := chromedp.NewExecAllocator(context.WithoutCancel(t.Context()), options...)
	t.Cleanup(endBrowser)
	ctx, closeTab := chromedp.NewContext(allocator)
	t.Cleanup(closeTab)
	b.ctx = ctx
	b.do(chromedp.Navigate(link))
	_, err := chromedp.CallBrowser(ctx, browser.SetDownloadBehavior, browser.SetDownloadBehaviorParams{
		Behavior: browser.SetDownloadBehaviorBehaviorAllow, DownloadPath: b.downloads,
	})
	if err != nil {
		t.Fatal(err)
	}
	return b
}

// startServing returns the link. To stop, at the latest at the end of the test, it presses Ctrl-C, which must leave no
// file behind.
func (b *tab) startServing(flags ...string) string {
	t := b.T
	t.Helper()
	temporary := t.TempDir()
	server := exec.Command("restock", append([]string{"serve", "--no-browser", "--port", "0"}, flags...)...)
	server.Env = append(os.Environ(), "TMPDIR="+temporary, "HOME="+b.home, "XDG_CONFIG_HOME="+b.home)
	stdout, _ := server.StdoutPipe()
	if err := server.Start(); err != nil {
		t.Fatal(err)
	}
	b.stop = sync.OnceFunc(func() {
		_ = server.Process.Signal(os.Interrupt)
		err := server.Wait()
		if left, _ := os.ReadDir(temporary); err != nil || len(left) > 0 {
			t.Errorf("the server ended with %v, and left %v", err, left)
		}
	})
	t.Cleanup(b.stop)
	link, err := bufio.NewReader(stdout).ReadString('\n')
	if err != nil {
		t.Fatal(err)
	}
	return strings.TrimSpace(link)
}

func (b *tab) do(steps ...chromedp.Action[chromedp.Void]) {
	b.Helper()
	if err := chromedp.Do(b.ctx, steps...); err != nil {
		b.Fatal(err)
	}
}

// evaluate returns the value of a JavaScript expression as text. In it, `e` is the element of the selector.
func (b *tab) evaluate(selector, expression string) string {
	b.Helper()
	script := fmt.Sprintf("{const e = document.querySelector(%q); String(%s)}", selector, expression)
	value, err := chromedp.Run(b.ctx, chromedp.Evaluate[string](script))
	if err != nil {
		b.Fatalf("%s: %v", script, err)
	}
	return value
}

// await waits until an expression holds for an element, and the files are not being read.
func (b *tab) await(selector, expression string) {
	b.Helper()
	holds := `!!(e && !document.querySelector("[aria-busy]") && ` + expression + `)`
	seen := false
	defer func() {
		if !seen {
			b.Log("the page reads:\n" + b.evaluate("body", "e.innerText"))
		}
	}()
	eventually(b.T, selector+" has "+expression, func() bool { return b.evaluate(selector, holds) == "true" })
	seen = true
}

// see waits until an element is shown with some text in it.
func (b *tab) see(selector, text string) {
	b.Helper()
	b.await(selector, fmt.Sprintf("e.checkVisibility() && e.innerText.includes(%q)", text))
}

// aim gives an element the focus, and holds the next key back if it has lost it by then. A view that appears takes the
// focus, and one that is drawn again replaces its elements.
const aim = `(e?.focus(), addEventListener("keydown", event => {
	window.hasMissed = event.target !== e;
	if (hasMissed) {
		event.preventDefault();
		event.stopPropagation();
	}
}, {capture: true, once: true}))`

// press uses the keyboard, to show that the button or link works without a mouse.
func (b *tab) press(selector string) {
	b.Helper()
	// With its text, the key is one event for the page, and the focus cannot move in the middle of it.
	enter := input.DispatchKeyEventParams{Type: "keyDown", Key: "Enter", WindowsVirtualKeyCode: '\r', Text: "\r"}
	eventually(b.T, selector+" takes a key", func() bool {
		b.await(selector, "e.checkVisibility() && !e.disabled")
		b.evaluate(selector, aim)
		if _, err := chromedp.Call(b.ctx, input.DispatchKeyEvent, enter); err != nil {
			b.Fatal(err)
		}
		return b.evaluate(selector, "window.hasMissed") != "true"
	})
}

func (b *tab) set(selector, value string) {
	b.Helper()
	b.await(selector, "e.checkVisibility()")
	b.evaluate(selector, fmt.Sprintf(
		`(e.value = %q, ["input", "change"].map(name => e.dispatchEvent(new Event(name, {bubbles: true}))))`, value))
}

func (b *tab) upload(button, path string) {
	b.Helper()
	b.see(button, "")
	b.do(chromedp.SetUploadFiles(chromedp.CSS(button+"-file"), []string{path}))
}

// drop drops some files, given as names and contents in turn.
func (b *tab) drop(files ...string) {
	b.Helper()
	b.await("#add", "e.children.length > 0")
	script := "const files = new DataTransfer();"
	for file := range slices.Chunk(files, 2) {
		script += fmt.Sprintf("files.items.add(new File([%q], %q));", file[1], file[0])
	}
	b.evaluate("body",
		`(() => {`+script+`e.dispatchEvent(new DragEvent("drop", {dataTransfer: files, bubbles: true}))})()`)
}

// download follows a link, and returns the path of its file.
func (b *tab) download(name string) string {
	b.Helper()
	path := filepath.Join(b.downloads, filepath.Base(name))
	_ = os.Remove(path)
	b.press(`a[href="` + name + `"]`)
	eventually(b.T, name+" is saved", func() bool {
		info, err := os.Stat(path)
		return err == nil && info.Size() > 0
	})
	return path
}

// column returns a column of the table of all items, with commas between its cells.
func (b *tab) column(name string) string {
	b.Helper()
	b.see("#items", name)
	return b.evaluate("#items table", fmt.Sprintf(`[...e.tBodies[0].rows].map(row =>
		row.cells[[...e.rows[0].cells].findIndex(cell => cell.textContent === %q)].textContent)`, name))
}

func (b *tab) wantColumn(name, want string) {
	b.Helper()
	if got := b.column(name); got != want {
		b.Errorf("the column %q is %s, want %s", name, got, want)
	}
}

// wantFit checks that nothing sticks out of a phone's screen.
func (b *tab) wantFit() {
	b.Helper()
	b.do(chromedp.EmulateViewport(360, 800))
	b.await("html", "innerWidth === 360 && e.scrollWidth <= e.clientWidth")
	b.do(chromedp.EmulateViewport(1440, 900))
}
