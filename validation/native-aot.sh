#!/usr/bin/env bash
# Publishes validation/NativeAot trimmed and with Native AOT. It fails if that brings a warning, or if the program then prints
# anything other than it does under the JIT compiler. It needs clang or gcc, and takes some minutes.
# Arguments choose among the builds trimmed, aot-native and aot-default.
set -euo pipefail
cd "$(dirname "$0")/.."
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# publish NAME PROPERTY...
publish() {
  local name=$1
  shift
  if ! dotnet publish validation/NativeAot -o "$work/$name" -v quiet -p:RunAnalyzers=false "$@" >"$work/log" 2>&1 ||
    grep -q warning "$work/log"; then
    cat "$work/log"
    exit 1
  fi
}

# The program is started through the host, which finds the runtime wherever that is installed.
publish jit
dotnet "$work/jit/NativeAot.dll" >"$work/expected"
echo "jit: $(dotnet "$work/jit/NativeAot.dll" speed)"

builds=("$@")
[ $# -gt 0 ] || builds=(trimmed aot-native aot-default)
for build in "${builds[@]}"; do
  case $build in
    trimmed) publish "$build" --self-contained -p:PublishTrimmed=true ;;
    aot-native) publish "$build" -p:PublishAot=true -p:IlcInstructionSet=native -p:KeepAllOfSojourn=true ;;
    aot-default) publish "$build" -p:PublishAot=true ;;
    *) echo "The builds are trimmed, aot-native and aot-default." >&2 && exit 2 ;;
  esac

  program=$work/$build/NativeAot
  "$program" >"$work/actual"
  "$program" untyped-rows | grep -x not-a-table >/dev/null
  if [ "$build" = aot-default ]; then
    # Other instructions round in another way, so this build has only to run to its end.
    echo "$build: no warning; the program has $(wc -c <"$program") bytes"
  else
    cmp "$work/actual" "$work/expected"
    echo "$build: no warning, and the same $(wc -c <"$work/expected") bytes as under the JIT compiler"
  fi
  echo "$build: $("$program" speed)"
done
