#!/usr/bin/env bash
# Prints the licence texts of everything that the command embeds when it is built
# for GOOS and GOARCH. Run it from the top of the checkout, after the browser assets.
set -euo pipefail

# notices prints the licence files that lie directly in a folder.
notices() {
	find "$1" -maxdepth 1 -type f ! -name '*.go' \
		\( -iname 'licen[cs]e*' -o -iname 'copying*' -o -iname 'notice*' -o -iname 'patents*' \) | LC_ALL=C sort
}

# show NAME FOLDER prints the folder's licence files, each under a heading.
show() {
	notices "$2" | while read -r file; do
		printf '\n======== %s: %s\n\n' "$1" "${file##*/}"
		cat "$file"
	done
}

# require is show for a folder that must have a licence.
require() {
	[ -n "$(notices "$2")" ] || { echo "$0: $1 has no licence file in $2" >&2; exit 1; }
	show "$@"
}

go_packages() {
	CGO_ENABLED=0 go list -deps -f "{{if and .Module (not .Module.Main)}}$1{{end}}" ./cmd/forthbay | LC_ALL=C sort -u
}

echo "forthbay embeds the following works of others, under their own licences."

goroot=$(go env GOROOT)
[ -f "$goroot/LICENSE" ] || goroot=$goroot/.. # where Homebrew puts it
require "Go $(go env GOVERSION)" "$goroot"

go_packages '{{.Module.Path}} {{.Module.Version}} {{.Module.Dir}}' | while read -r module version folder; do
	require "$module $version" "$folder"
done
# Some modules hold packages that came with a licence of their own.
go_packages '{{if ne .Dir .Module.Dir}}{{.ImportPath}} {{.Dir}}{{end}}' | while read -r package folder; do
	show "$package" "$folder"
done

require "xterm.js" console/web/page/xterm
require "CodeMirror" console/web/page/codemirror
