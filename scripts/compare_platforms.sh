#!/usr/bin/env bash
# Checks that other platforms compute the same bits as this one, and that checkpoints pass between them.
# Usage: scripts/compare_platforms.sh [linux-arm64] [win-x64]
# It needs Debian or Ubuntu on x64, and installs qemu and wine with apt-get if they are missing. The two runtimes come
# from NuGet. Set NO_BUILD=1 if the tests are already built in Release.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
built=$root/tests/McDsl.Tests/bin/Release/net10.0
first_release=$root/tests/McDsl.Tests/Checkpoints/FirstRelease/Stored
[ $# -gt 0 ] || set -- linux-arm64 win-x64
work=$(mktemp -d)
trap 'finish' EXIT
export DOTNET_NOLOGO=1 DOTNET_SYSTEM_GLOBALIZATION_INVARIANT=1 WINEPREFIX=$work/wine WINEDEBUG=-all

finish() {
  [ ! -d "$WINEPREFIX" ] || wineserver --kill --wait || true
  rm -rf "$work"
}

install() {
  if ! dpkg --status "$@" >/dev/null 2>&1; then
    local sudo=()
    [ "$(id -u)" -eq 0 ] || sudo=(sudo)
    "${sudo[@]}" apt-get update
    "${sudo[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install --yes --no-install-recommends "$@"
  fi
}

# The tests' own assemblies, on another platform's runtime. An empty program of the same name supplies that.
lay_out() {
  local host=$work/host-$1
  mkdir "$host"
  echo 'return;' > "$host/Program.cs"
  echo '<Project Sdk="Microsoft.NET.Sdk"><PropertyGroup><OutputType>Exe</OutputType>
    <TargetFramework>net10.0</TargetFramework></PropertyGroup></Project>' > "$host/McDsl.Tests.csproj"
  dotnet publish "$host" --runtime "$1" --self-contained --output "$work/$1" --verbosity quiet -nodeReuse:false
  rm "$work/$1/McDsl.Tests.deps.json"
  cp "$built"/*.dll "$work/$1"
}

prepare_linux-arm64() {
  install qemu-user-static libc6-arm64-cross libstdc++6-arm64-cross

  # SHA-256 needs OpenSSL. Package lists of its own fetch the ARM64 one, and leave the system's architectures alone.
  mkdir -p "$work/apt/lists/partial"
  local apt=(apt-get -qq -o APT::Architecture=arm64 -o APT::Architectures::=arm64 -o Dir::State::Status=/dev/null
    -o Dir::State::Lists="$work/apt/lists" -o Dir::Cache="$work/apt" -o APT::Sandbox::User="$(id -un)")
  "${apt[@]}" update
  (cd "$work/apt" && { "${apt[@]}" download libssl3 || "${apt[@]}" download libssl3t64; })
  dpkg --extract "$work"/apt/libssl3*.deb "$work/ssl"
}

prepare_win-x64() {
  install wine wine64
  wine winecfg -v win10 >/dev/null 2>&1
}

on_linux-x64() { dotnet "$built/McDsl.Tests.dll" platform "$@"; }

# Neither emulator copes with the runtime's double mapping of code.
on_linux-arm64() {
  DOTNET_EnableWriteXorExecute=0 qemu-aarch64-static -L /usr/aarch64-linux-gnu \
    -E LD_LIBRARY_PATH="$work/ssl/usr/lib/aarch64-linux-gnu" "$work/linux-arm64/McDsl.Tests" platform "$@"
}

on_win-x64() { DOTNET_EnableWriteXorExecute=0 wine "$work/win-x64/McDsl.Tests.exe" platform "$@"; }

# Runs a command, and compares what it prints with a file.
expect() {
  local what=$1 expected=$2
  shift 2
  if "$@" > actual.txt && [ -s actual.txt ] && diff "$expected" actual.txt; then
    echo "same: $what ($(wc -l < actual.txt) lines)"
  else
    echo "DIFFERENT: $what"
    status=1
  fi
}

[ -n "${NO_BUILD:-}" ] || dotnet build "$root/tests/McDsl.Tests" --configuration Release
cd "$work"
cp -r "$first_release" first-release
on_linux-x64 bits > bits.txt
on_linux-x64 store stored
on_linux-x64 resume stored > stored.txt
on_linux-x64 resume first-release > first-release.txt

status=0
for platform in "$@"; do
  "prepare_$platform"
  lay_out "$platform"
  echo "The math library's own hash is $(on_linux-x64 library) here, and $("on_$platform" library) on $platform."
  expect "laws, functions and runs on $platform" bits.txt "on_$platform" bits
  expect "checkpoints from here, on $platform" stored.txt "on_$platform" resume stored
  expect "checkpoints of release 0.1.0, on $platform" first-release.txt "on_$platform" resume first-release
  "on_$platform" store "stored-$platform"
  expect "checkpoints from $platform, here" stored.txt on_linux-x64 resume "stored-$platform"
done

exit $status
