#!/usr/bin/env bash
# Builds the release files into the given folder. `make dist` runs it from the top of
# the checkout, after the browser assets.
set -euo pipefail
umask 022

out=${1:?usage: dist.sh FOLDER}
command -v dpkg-deb >/dev/null || { echo "$0: dpkg-deb is missing; install dpkg" >&2; exit 1; }
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
mkdir "$work/release"
# The platforms are built for others, so this one writes the man page and the completions.
CGO_ENABLED=0 GOOS='' GOARCH='' go build -trimpath -buildvcs=auto -o "$work/native" ./cmd/forthbay
deploy/package/share.sh "$work/native" "$work/share"

# version prints what `forthbay version` would, for a binary of any platform.
version() {
	go version -m "$1" | awk '$1 == "mod" { print ($3 == "(devel)" ? "0.0.0-devel" : substr($3, 2)) }'
}

# archive OS ARCH builds one platform, and leaves its unpacked files in $tree.
archive() {
	local name
	# -buildvcs gives a release its version even where GOFLAGS turns that off.
	CGO_ENABLED=0 GOOS=$1 GOARCH=$2 go build -trimpath -buildvcs=auto -ldflags='-s -w' -o "$work/forthbay" ./cmd/forthbay
	name=forthbay_$(version "$work/forthbay")_$1_$2
	tree=$work/$name
	mkdir "$tree"
	mv "$work/forthbay" "$tree"
	GOOS=$1 GOARCH=$2 deploy/package/licenses.sh >"$tree/THIRD-PARTY-LICENSES.txt"
	cp -R README.md docs "$work/share" "$tree"
	# The other deploy files build from a checkout.
	mkdir "$tree/deploy"
	cp -R deploy/{forthbay.toml,systemd,kubernetes,prometheus,grafana} "$tree/deploy"
	tar -C "$work" --owner=0 --group=0 --numeric-owner -czf "$work/release/$name.tar.gz" "$name"
}

# deb ARCH packs the files in $tree.
deb() {
	local root=$work/deb-$1 version
	# Debian sorts ~ before the release, as Go does with a dash.
	version=$(version "$tree/forthbay" | sed 's/-/~/; s/-/./g')
	mkdir -p "$root"/{DEBIAN,etc/forthbay,lib/systemd/system,usr/bin,usr/share/doc/forthbay}
	cp "$tree/forthbay" "$root/usr/bin"
	cp -R "$tree/share" "$root/usr"
	gzip -9n "$root/usr/share/man/man1/forthbay.1"
	mv "$root"/usr/share/zsh/{site-functions,vendor-completions} # where Debian's zsh looks
	cp deploy/forthbay.toml "$root/etc/forthbay"
	cp deploy/systemd/forthbay.service "$root/lib/systemd/system"
	cp -R "$tree"/{README.md,THIRD-PARTY-LICENSES.txt,docs,deploy} "$root/usr/share/doc/forthbay"
	cp deploy/package/debian/{conffiles,postinst,prerm,postrm} "$root/DEBIAN"
	sed "s/@VERSION@/$version/; s/@ARCH@/$1/; s/@SIZE@/$(du -sk "$root" | cut -f1)/" \
		deploy/package/debian/control >"$root/DEBIAN/control"
	dpkg-deb --root-owner-group -Zgzip --build "$root" "$work/release/forthbay_${version}_$1.deb" >/dev/null
}

for arch in amd64 arm64; do
	archive darwin "$arch"
	archive linux "$arch"
	deb "$arch"
done
(cd "$work/release" && shasum -a 256 forthbay_* >SHA256SUMS)

mkdir -p "$out"
rm -f "$out"/forthbay_*
mv "$work"/release/* "$out"
ls -1 "$out"
