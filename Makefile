# docs/deploy.md describes these targets.

PREFIX ?= /usr/local

WEB := console/web
# The build writes the last of these last.
ASSETS := $(WEB)/page/xterm $(WEB)/page/codemirror/index.js $(WEB)/page/codemirror/LICENSE.txt
ASSET_SOURCES := $(WEB)/package.json $(WEB)/package-lock.json $(WEB)/copy-xterm.js \
	$(WEB)/bundle-codemirror.js $(WEB)/page/codemirror/index.ts
SOURCES := go.mod go.sum $(shell find cmd config console emulator internal session \
	-name node_modules -prune -o -type f -print)
NPM := $(shell command -v npm)

.PHONY: build run test bench dist install clean assets

build: assets
	CGO_ENABLED=0 go build -trimpath -o bin/forthbay ./cmd/forthbay

# Flags for the daemon go in ARGS: make run ARGS='--telnet off'
run: build
	exec bin/forthbay serve $(ARGS)

test: assets
	go test ./...

bench:
	go test -run '^$$' -bench . -benchtime 1x -timeout 30m ./bench

dist: assets
	deploy/package/dist.sh dist

# This builds only if a source is newer, so root needs no Go after `make build`.
install: bin/forthbay
	install -d "$(DESTDIR)$(PREFIX)/bin"
	install -m 755 bin/forthbay "$(DESTDIR)$(PREFIX)/bin/forthbay"
	deploy/package/share.sh bin/forthbay "$(DESTDIR)$(PREFIX)/share"

bin/forthbay: $(SOURCES)
	$(MAKE) build

clean:
	rm -rf bin dist $(ASSETS) $(WEB)/node_modules

ifneq ($(NPM),)
assets: $(lastword $(ASSETS))
else ifneq ($(filter dist,$(MAKECMDGOALS)),)
assets:
	$(error npm is missing, and a release must have the browser terminal; install Node.js and npm)
else
assets:
	@echo "npm is missing, so the browser has no terminal and only a plain editor; everything else works." >&2
endif

$(lastword $(ASSETS)): $(ASSET_SOURCES)
	npm ci --prefix $(WEB) && npm run --prefix $(WEB) build
	touch $@
