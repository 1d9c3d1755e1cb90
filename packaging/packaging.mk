# Installing and packaging; see docs/install.md.

PREFIX ?= /usr/local

# The latest tag, or else the date of the commit. An exported tree has neither.
COMMIT_VERSION = $(shell git describe --tags --match 'v[0-9]*' 2>/dev/null || git log -1 --date=format:%Y%m%d --format=0.0.0+git%cd.%h 2>/dev/null)
RELEASE = $(patsubst v%,%,$(or $(VERSION),$(COMMIT_VERSION),0.0.0))

.PHONY: install uninstall deb

# "sudo make install" takes what "make" has built, since root may have no Go.
install: $(if $(and $(SUDO_USER),$(wildcard bin/cacah)),,build) ## install under PREFIX (/usr/local), within DESTDIR
	packaging/install "$(PREFIX)" "$(DESTDIR)"

uninstall: ## remove what install put under PREFIX
	cd "$(DESTDIR)$(PREFIX)" && rm -rf bin/cacah lib/cacah share/doc/cacah lib/systemd/system/cacah-* lib/sysusers.d/cacah.conf

deb: tools ## build a Debian package in dist/
	@scripts/need dpkg-shlibdeps
	go build -ldflags '-s -w -X cacah/internal/buildinfo.release=$(RELEASE)' -o bin/cacah ./cmd/cacah
	packaging/deb "$(RELEASE)"
