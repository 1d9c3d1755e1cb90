package main

import (
	"fmt"
	"os"
	"os/exec"
	"syscall"

	"github.com/spf13/cobra"
	"go.uber.org/zap"

	"cacah/internal/web"
)

// pageFlags gives a command the flags of one that serves a page, and returns a function that reads them.
func pageFlags(cmd *cobra.Command) func() web.Options {
	language := languageFlag(cmd)
	port := cmd.Flags().Int("port", 0, "the port on 127.0.0.1 to listen on (default: any free one)")
	noBrowser := cmd.Flags().Bool("no-browser", false, "only print the page's address")
	return func() web.Options {
		return web.Options{Language: *language, Port: *port, Ready: func(address string) {
			_, _ = fmt.Fprintf(cmd.OutOrStdout(), language.Pick(
				"Open this address in a browser:\n\n  %s\n\nWhen you are done, press Finish there or Ctrl+C here.\n",
				"Buka alamat ini di peramban:\n\n  %s\n\nJika sudah, tekan Selesai di sana atau Ctrl+C di sini.\n"), address)
			if !*noBrowser && os.Getenv("DISPLAY")+os.Getenv("WAYLAND_DISPLAY") != "" {
				go openBrowser(address)
			}
		}}
	}
}

func openBrowser(address string) {
	// In a session of its own, a browser that this starts outlives Ctrl+C in the terminal.
	browser := exec.Command("xdg-open", address)
	browser.SysProcAttr = &syscall.SysProcAttr{Setsid: true}
	if err := browser.Run(); err != nil {
		logger.Debug("no browser was opened", zap.Error(err))
	}
}
