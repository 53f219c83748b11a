#!/usr/bin/env bash
# Has a forthbay that runs here write its man page and shell completions below a
# folder such as /usr/local/share.
set -euo pipefail
umask 022

forthbay=${1:?usage: share.sh FORTHBAY FOLDER} share=${2:?usage: share.sh FORTHBAY FOLDER}
mkdir -p "$share"/{man/man1,bash-completion/completions,zsh/site-functions,fish/vendor_completions.d}
"$forthbay" man >"$share/man/man1/forthbay.1"
"$forthbay" completion bash >"$share/bash-completion/completions/forthbay"
"$forthbay" completion zsh >"$share/zsh/site-functions/_forthbay"
"$forthbay" completion fish >"$share/fish/vendor_completions.d/forthbay.fish"
