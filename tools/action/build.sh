#!/usr/bin/env bash
# Builds the module in the working directory into $RUNNER_TEMP/pylint-deps, for the GitHub action.
# All that Go downloads or caches stays in that directory, and no variable reaches the later steps of the job.
# That is why it does not use actions/setup-go, whose changes to PATH cannot be undone.
set -euo pipefail

work=$RUNNER_TEMP/pylint-deps
mkdir -p "$work"

# The job's settings are for its own code. Those for the network, such as GOPROXY, still apply.
unset GOROOT
export GOPATH=$work/path GOMODCACHE=$work/modules GOCACHE=$work/cache
export GO111MODULE=on GOWORK=off CGO_ENABLED=0
# Without -modcacherw, the runner could not delete the modules.
export GOFLAGS="-modcacherw -buildvcs=false"

# Since 1.21, Go fetches the version that go.mod asks for.
has_usable_go() {
  local version
  version=$(GOTOOLCHAIN=local go env GOVERSION 2>/dev/null) || return 1
  [[ $version =~ go1\.([0-9]+) ]] && ((BASH_REMATCH[1] >= 21))
}

download_go() {
  local version system architecture release
  version=$(awk '$1 == "go" { print $2 }' go.mod | tr -d '\r')
  case $RUNNER_OS in
    Windows) system=windows ;;
    macOS) system=darwin ;;
    *) system=linux ;;
  esac
  case $RUNNER_ARCH in
    ARM64) architecture=arm64 ;;
    ARM) architecture=armv6l ;;
    X86) architecture=386 ;;
    *) architecture=amd64 ;;
  esac
  release=https://go.dev/dl/go$version.$system-$architecture
  cd "$work"
  if [ "$system" = windows ]; then
    curl --fail --silent --show-error --location --retry 3 "$release.zip" >go.zip
    unzip -q -o go.zip
  else
    curl --fail --silent --show-error --location --retry 3 "$release.tar.gz" >go.tar.gz
    tar -xzf go.tar.gz
  fi
}

go=go
if ! has_usable_go; then
  go=$work/go/bin/go
  (download_go)
fi

export GOTOOLCHAIN=auto
GOOS=$("$go" env GOHOSTOS)
GOARCH=$("$go" env GOHOSTARCH)
export GOOS GOARCH
"$go" build -tags urfave_cli_no_docs -o "$work/" .
