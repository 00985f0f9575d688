#!/usr/bin/env bash
# Shows whether the working tree's command prints the same bytes as that of a commit (by default the last), over the grid in
# validation/Recorder. Usage: validation/compare-outputs.sh [COMMIT [GROUP...]]
set -euo pipefail
cd "$(dirname "$0")/.."
commit=$(git rev-parse --short "${1:-HEAD}^{commit}")
groups=("${@:2}")
work=$PWD/artifacts/outputs
rm -rf "$work"
mkdir -p "$work/source"

git archive "$commit" | tar -x -C "$work/source"
dotnet build "$work/source/src/Sojourn.Cli" -o "$work/old-build" -v quiet -p:RunAnalyzers=false
dotnet build src/Sojourn.Cli -o "$work/new-build" -v quiet -p:RunAnalyzers=false
dotnet run --project validation/Recorder -- "$work/old-build" "$work/old" "${groups[@]}"
dotnet run --project validation/Recorder -- "$work/new-build" "$work/new" "${groups[@]}"

diff --recursive --brief "$work/old" "$work/new"
echo "The outputs are byte for byte those of $commit."
