#!/usr/bin/env bash
# Clones the last commit, packs it, and runs the main job outside the checkout: with the installed tool, and from a program
# that references the libraries. Nothing is published.
set -euo pipefail
repository=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

# A source archive has no history, so it is given one.
if [ ! -e "$repository/.git" ]; then
  git init --quiet source
  git -C source --work-tree="$repository" add --all
  git -C source -c user.name=Sojourn -c user.email= commit --quiet --message "The source as it stands"
  repository=$work/source
fi

git clone --quiet "file://$repository" clone
dotnet pack clone/Sojourn.slnx -o packages -v quiet -p:RunAnalyzers=false
version=$(dotnet msbuild clone/src/Sojourn -getProperty:Version)
cp clone/examples/fleet.csv .
rm -rf clone

dotnet tool install Sojourn.Cli --tool-path tool --source packages
tool/sojourn report fleet.csv -o tool.html
tool/sojourn forecast fleet.csv --from degraded --elapsed 9 --horizon 30 -o tool.csv

mkdir program
cat >program/program.csproj <<XML
<Project Sdk="Microsoft.NET.Sdk">
  <PropertyGroup>
    <OutputType>Exe</OutputType>
    <TargetFramework>net10.0</TargetFramework>
    <ImplicitUsings>enable</ImplicitUsings>
    <RestoreAdditionalProjectSources>$work/packages</RestoreAdditionalProjectSources>
    <!-- A cache of its own, so that no earlier build of this version is taken and none is left behind. -->
    <RestorePackagesPath>$work/cache</RestorePackagesPath>
  </PropertyGroup>
  <ItemGroup>
    <PackageReference Include="Sojourn.IO" Version="$version" />
    <PackageReference Include="Sojourn.Reporting" Version="$version" />
  </ItemGroup>
</Project>
XML
cat >program/Program.cs <<'CS'
using Sojourn;
using Sojourn.IO;
using Sojourn.Reporting;

var model = SemiMarkovModel.Fit(HistoryReader.FromFile("fleet.csv"));
File.WriteAllText("library.html", Report.Html(model, new() { Title = "fleet.csv" }));
File.WriteAllLines("library.csv", model.Forecast(Start.From("degraded", elapsed: 9), horizon: 30)
    .Select(row => FormattableString.Invariant($"{row.Time},{row.State},{row.Mean},{row.Lower},{row.Upper},{row.Mcse}"))
    .Prepend("time,state,mean,lower,upper,mcse"));
CS
dotnet run --project program

cmp tool.csv library.csv

# Where the tool's page names a flag, the library's names a C# option. All other lines must agree.
[ "$(wc -l <tool.html)" -eq "$(wc -l <library.html)" ]
awk 'NR == FNR { tool[FNR] = $0; next } $0 != tool[FNR] && tool[FNR] !~ /[ (>]--[a-z]/ { print "Line " FNR " differs."; exit 1 }' tool.html library.html

for package in Sojourn Sojourn.IO Sojourn.Reporting; do
  unpacked=cache/$(echo "$package" | tr '[:upper:]' '[:lower:]')/$version
  ls "$unpacked/README.md" "$unpacked/lib/net10.0/$package.xml" "packages/$package.$version.snupkg" >/dev/null
done
grep -qF "id=\"Sojourn\" version=\"[$version]\"" "cache/sojourn.io/$version/sojourn.io.nuspec"
echo "The tool and the libraries give the same forecast and the same report."
