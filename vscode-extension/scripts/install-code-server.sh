#!/usr/bin/env bash
# Installs code-server (VS Code in a browser) into the given folder, and the Debian packages that
# the end-to-end test lacks. Does nothing when they are all there.
set -euo pipefail

version=$1
folder=$2

missing=()
for pair in chromium:chromium rg:ripgrep g++:g++; do
  command -v "${pair%%:*}" >/dev/null || missing+=("${pair#*:}")
done
if ((${#missing[@]})); then
  as_root=()
  ((EUID == 0)) || as_root=(sudo)
  "${as_root[@]}" apt-get update -qq
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq "${missing[@]}"
fi

if [[ ! -e $folder/.installed ]]; then
  mkdir -p "$folder"
  cd "$folder"
  rm -rf node_modules package-lock.json
  echo '{"private": true}' >package.json

  # Install scripts would download binaries. The three native modules that are needed are built
  # against this Node's own headers instead.
  npm_config_nodedir=$(dirname "$(dirname "$(node -p process.execPath)")")
  export npm_config_nodedir npm_config_audit=false npm_config_fund=false npm_config_loglevel=error
  npm install --ignore-scripts --save-exact "code-server@$version"
  npm_config_build_from_source=true npm rebuild argon2
  cd node_modules/code-server/lib/vscode
  npm install --ignore-scripts --omit=dev
  (cd extensions && npm install --ignore-scripts --omit=dev)
  npm rebuild @vscode/spdlog native-watchdog
  ln -sfn node_modules node_modules.asar
  touch "$folder/.installed"
fi

ripgrep=$folder/node_modules/code-server/lib/vscode/node_modules/@vscode/ripgrep/bin
mkdir -p "$ripgrep"
ln -sf "$(command -v rg)" "$ripgrep/rg"
