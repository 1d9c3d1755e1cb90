// Package buildinfo says which version of cacah is running.
package buildinfo

import "runtime/debug"

// release is set by packagers: -ldflags "-X cacah/internal/buildinfo.release=1.2.3".
var release string

// Version is the release, or else the version that the Go toolchain derived from the commit.
func Version() string {
	if release != "" {
		return release
	}
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" && info.Main.Version != "(devel)" {
		return info.Main.Version
	}
	return "development"
}
