package web

import (
	"context"
	"encoding/json"
	"io"
	"net/http"
	"net/url"
	"os"
	"strings"
	"sync"
	"testing"

	"cacah/internal/lang"
)

// client calls a page's server as its page does.
type client struct {
	t       *testing.T
	address string
	stop    func() error // as Ctrl+C does
}

func start(t *testing.T, language lang.Language, serve func(context.Context, Options) error) client {
	t.Helper()
	ctx, cancel := context.WithCancel(t.Context())
	ready, ended := make(chan string, 1), make(chan error, 1)
	go func() {
		ended <- serve(ctx, Options{Language: language, Ready: func(address string) { ready <- address }})
	}()
	stop := sync.OnceValue(func() error { cancel(); return <-ended })
	select {
	case err := <-ended:
		t.Fatal(err)
		return client{}
	case address := <-ready:
		t.Cleanup(func() { _ = stop() })
		return client{t, address, stop}
	}
}

func (c client) send(request *http.Request) (int, string) {
	c.t.Helper()
	response, err := http.DefaultClient.Do(request)
	must(c.t, err)
	defer response.Body.Close()
	content, err := io.ReadAll(response.Body)
	must(c.t, err)
	return response.StatusCode, string(content)
}

// call takes a route such as "GET site".
func (c client) call(route, body string) (int, string) {
	c.t.Helper()
	method, path, _ := strings.Cut(route, " ")
	request, err := http.NewRequest(method, c.address+path, strings.NewReader(body))
	must(c.t, err)
	return c.send(request)
}

func ask[T any](c client, route, body string) (reply T) {
	c.t.Helper()
	status, content := c.call(route, body)
	if status != http.StatusOK {
		c.t.Fatalf("%s: status %d: %s", route, status, content)
	}
	must(c.t, json.Unmarshal([]byte(content), &reply))
	return reply
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func write(t *testing.T, path, content string) {
	t.Helper()
	must(t, os.WriteFile(path, []byte(content), 0o666))
}

func contentOf(t *testing.T, path string) string {
	t.Helper()
	content, err := os.ReadFile(path)
	must(t, err)
	return string(content)
}

func TestOnlyThePageItselfIsAnswered(t *testing.T) {
	bare := func(ctx context.Context, options Options) error {
		return serve(ctx, options, "mark", http.NewServeMux())
	}
	c := start(t, lang.Indonesian, bare)
	own, _ := url.Parse(c.address)
	other, _ := url.Parse(start(t, lang.English, bare).address)
	if own.Hostname() != "127.0.0.1" || len(own.Path) < 26 || own.Path == other.Path {
		t.Fatalf("the addresses are %v and %v", own, other)
	}
	finish := own.Path + "finish"
	for _, k := range []struct {
		method, path, header, value string
		status                      int
	}{
		{"GET", "/", "", "", 403},
		{"GET", "/pages/kit.js", "", "", 403},
		{"POST", "/finish", "", "", 403},
		{"POST", other.Path + "finish", "", "", 403},
		{"POST", own.Path[:10] + "/finish", "", "", 403},
		{"POST", finish, "Origin", "http://example.test", 403},
		{"POST", finish, "Origin", "http://" + other.Host, 403},
		{"POST", finish, "Origin", "null", 403},
		{"POST", finish, "Host", "example.test:" + own.Port(), 403},
		{"GET", own.Path + "pages/kit.js", "Sec-Fetch-Site", "same-site", 403},
		{"GET", finish, "", "", 405},
		{"GET", own.Path + "server.go", "", "", 404},
		{"GET", own.Path + "pages/kit.js", "Host", "localhost:" + own.Port(), 200},
		{"GET", strings.TrimSuffix(own.Path, "/"), "", "", 200},
		{"POST", finish, "Origin", "http://" + own.Host, 200},
	} {
		request, _ := http.NewRequest(k.method, "http://"+own.Host+k.path, nil)
		if k.header == "Host" {
			request.Host = k.value
		} else if k.header != "" {
			request.Header.Set(k.header, k.value)
		}
		status, content := c.send(request)
		if status != k.status || strings.Contains(content, "<html") && !strings.Contains(content, `lang="id"`) {
			t.Errorf("%+v: status %d: %.80s", k, status, content)
		}
	}
	must(t, c.stop())
}
