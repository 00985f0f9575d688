#!/usr/bin/env bash
# Packs the command, compiled ahead of time for this machine, and installs it as FOLDER/sojourn.
set -euo pipefail
folder=${1:?Name the folder to install into, such as ~/.dotnet/tools}
project=$(cd "$(dirname "$0")/.." && pwd)/src/Sojourn.Cli
packages=$(mktemp -d)
trap 'rm -rf "$packages"' EXIT

runtime=$(dotnet msbuild "$project" -getProperty:NETCoreSdkPortableRuntimeIdentifier)
dotnet pack "$project" -p:ToolRuntime="$runtime" -o "$packages" -v quiet
dotnet tool uninstall Sojourn.Cli --tool-path "$folder" >/dev/null 2>&1 || true
dotnet tool install Sojourn.Cli --tool-path "$folder" --source "$packages"
