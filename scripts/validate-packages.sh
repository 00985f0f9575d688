#!/usr/bin/env bash
# Fails if a library would break a program that was written or compiled against the last release. The release is built from
# its commit, and the SDK's package validation compares the two.
set -euo pipefail
cd "$(dirname "$0")/.."
commit=4dba7b1
version=1.0.0

if ! git cat-file -e "$commit^{commit}" 2>/dev/null; then
  echo "Skipped package validation: commit $commit (release $version) is not in this copy's history. Run it in a full clone."
  exit 0
fi

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
mkdir "$work/source"
git archive "$commit" | tar -x -C "$work/source"

for library in Sojourn Sojourn.IO Sojourn.Reporting; do
  dotnet pack "$work/source/src/$library" -o "$work/released" -v quiet -p:RunAnalyzers=false

  # Fresh intermediate files, for the SDK skips a validation that it believes to be up to date.
  dotnet pack "src/$library" -o "$work/current" -v quiet -p:RunAnalyzers=false -p:ArtifactsPath="$work/artifacts" \
    -p:ReleasedPackages="$work/released" -p:ReleasedVersion="$version"
done
echo "The libraries are compatible with release $version."
