#!/usr/bin/env bash
# Remakes tests/McDsl.Tests/Checkpoints/FirstRelease/Stored with release 0.1.0: a library compiled against it, and the
# checkpoints and answers of that library's runs. Run it only to add a case, on Linux x64.
# An argument names a checkout of that release to use, if one is already built in Release.
set -euo pipefail
release=0139bec
root=$(cd "$(dirname "$0")/.." && pwd)
cases=$root/tests/McDsl.Tests/Checkpoints/FirstRelease
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

old=${1:-$work/release}
if [ $# -eq 0 ]; then
  mkdir "$old"
  git -C "$root" archive "$release" | tar -x -C "$old"
  dotnet build "$old/src/McDsl" -c Release
fi

mkdir "$work/library"
cp "$cases"/*.cs "$work/library"
echo 'McDsl.Tests.FirstRelease.Cases.Store(args[0]);' > "$work/library/Program.cs"
cat > "$work/library/FirstRelease.csproj" <<PROJECT
<Project Sdk="Microsoft.NET.Sdk">
  <PropertyGroup>
    <OutputType>Exe</OutputType>
    <TargetFramework>net10.0</TargetFramework>
    <ImplicitUsings>enable</ImplicitUsings>
    <DebugType>none</DebugType>
  </PropertyGroup>
  <ItemGroup>
    <PackageReference Include="MathNet.Numerics" Version="5.0.0" />
    <Reference Include="$old/src/McDsl/bin/Release/net10.0/McDsl.dll" />
    <Analyzer Include="$old/generator/McDsl.Generator/bin/Release/netstandard2.0/McDsl.Generator.dll" />
  </ItemGroup>
</Project>
PROJECT
dotnet build "$work/library" -c Release -o "$work/bin" -nr:false

mkdir "$work/Stored"
dotnet "$work/bin/FirstRelease.dll" "$work/Stored"
cp "$work/bin/FirstRelease.dll" "$work/Stored"
rm -rf "$cases/Stored"
mv "$work/Stored" "$cases/Stored"
