// Package web serves the pages in which a surveyor marks a site and reviews a count.
//
// The pages are plain JavaScript modules, embedded from the folder pages. They hold the draft and draw it;
// the server gives them pictures, checks what they send and writes it. No request ever names a file.
package web

import (
	"context"
	"crypto/rand"
	"crypto/subtle"
	"embed"
	"errors"
	"fmt"
	"html/template"
	"net"
	"net/http"
	"slices"
	"strings"
	"time"

	"cacah/internal/fault"
	"cacah/internal/lang"
)

//go:embed pages
var pages embed.FS

var shell = template.Must(template.ParseFS(pages, "pages/shell.html"))

// Options say how a page is served.
type Options struct {
	Language lang.Language
	Port     int                  // 0 takes any free one
	Ready    func(address string) // is told the page's address, token included
}

// serve shows the page that a script builds, with the routes that it calls, until ctx ends or the user finishes.
func serve(ctx context.Context, options Options, script string, routes *http.ServeMux) error {
	listener, err := net.Listen("tcp", fmt.Sprintf("127.0.0.1:%d", options.Port))
	if err != nil {
		return fault.Input("--port %d cannot be used (%v); choose another, or leave it out", options.Port, err)
	}
	ctx, finish := context.WithCancel(ctx)
	defer finish()
	routes.Handle("GET /pages/", http.FileServerFS(pages))
	routes.HandleFunc("GET /{$}", func(w http.ResponseWriter, _ *http.Request) {
		_ = shell.Execute(w, map[string]string{"Language": options.Language.Pick("en", "id"), "Script": script})
	})
	routes.Handle("POST /finish", answer(func(*http.Request) (any, error) { finish(); return nil, nil }))

	gate := gate{port: listener.Addr().(*net.TCPAddr).Port, token: rand.Text(), inner: routes}
	server := &http.Server{
		Handler: gate, ReadHeaderTimeout: 10 * time.Second,
		BaseContext: func(net.Listener) context.Context { return ctx },
	}
	failed := make(chan error, 1)
	go func() { failed <- server.Serve(listener) }()
	options.Ready(fmt.Sprintf("http://%s/%s/", listener.Addr(), gate.token))
	select {
	case err = <-failed:
		return err
	case <-ctx.Done():
	}
	// Browsers keep spare connections open that never ask anything, so the wait is short.
	grace, cancel := context.WithTimeout(context.WithoutCancel(ctx), time.Second)
	defer cancel()
	if err = server.Shutdown(grace); errors.Is(err, context.DeadlineExceeded) {
		return server.Close()
	}
	return err
}

// gate admits only the user's own page: other programs and accounts lack the token, and other sites the origin.
type gate struct {
	port  int
	token string // the first part of every path
	inner http.Handler
}

func (g gate) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	header := w.Header()
	header.Set("Content-Security-Policy",
		"default-src 'self'; img-src 'self' blob:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'")
	header.Set("Cross-Origin-Resource-Policy", "same-origin")
	header.Set("Referrer-Policy", "same-origin")
	header.Set("X-Content-Type-Options", "nosniff")
	header.Set("Cache-Control", "no-store")
	switch {
	case !g.admits(r):
		http.Error(w, "Open the whole address that cacah printed.\nBuka alamat lengkap yang dicetak oleh cacah.", http.StatusForbidden)
	case r.URL.Path == "/"+g.token:
		http.Redirect(w, r, r.URL.Path+"/", http.StatusFound)
	default:
		http.StripPrefix("/"+g.token, g.inner).ServeHTTP(w, r)
	}
}

func (g gate) admits(r *http.Request) bool {
	hosts := []string{fmt.Sprintf("127.0.0.1:%d", g.port), fmt.Sprintf("localhost:%d", g.port)}
	token, _, _ := strings.Cut(strings.TrimPrefix(r.URL.Path, "/"), "/")
	// A link to the page may be followed from anywhere; all else must come from the page.
	following := r.Method == http.MethodGet && r.Header.Get("Sec-Fetch-Mode") == "navigate"
	return slices.Contains(hosts, r.Host) &&
		slices.Contains([]string{"", "http://" + r.Host}, r.Header.Get("Origin")) &&
		(following || slices.Contains([]string{"", "same-origin", "none"}, r.Header.Get("Sec-Fetch-Site"))) &&
		subtle.ConstantTimeCompare([]byte(token), []byte(g.token)) == 1
}
