using System.IO.Compression;
using System.Reflection;
using System.Text.RegularExpressions;

namespace McDsl.Tests;

/// <summary>Packs McDsl and uses it as a new user would, from a folder outside the repository.</summary>
public partial class PackageTests
{
    private const string Version = "0.0.1-test";

    private const string Project = $"""
        <Project Sdk="Microsoft.NET.Sdk">
          <PropertyGroup>
            <OutputType>Exe</OutputType>
            <TargetFramework>net10.0</TargetFramework>
            <Nullable>enable</Nullable>
            <ImplicitUsings>enable</ImplicitUsings>
            <TreatWarningsAsErrors>true</TreatWarningsAsErrors>
            <NuGetAudit>false</NuGetAudit>
          </PropertyGroup>
          <ItemGroup>
            <PackageReference Include="McDsl" Version="{Version}" />
          </ItemGroup>
        </Project>
        """;

    [Fact]
    public void TheReadmesProgramRunsAgainstThePackedPackageAndPrintsWhatTheReadmeSays()
    {
        using var folder = new Folder();

        // Building these tests has built all that the package holds.
        string configuration = typeof(Estimate).Assembly.GetCustomAttribute<AssemblyConfigurationAttribute>()
            .Configuration;
        Command.Dotnet(
            Repository.Root,
            ["pack", "src/McDsl", "-o", folder["feed"], "--no-build", "-c", configuration, $"-p:Version={Version}",
                $"-p:NuspecOutputPath={folder["nuspec"]}", "--nologo", "-nodeReuse:false"]);
        using (ZipArchive package = ZipFile.OpenRead(folder[$"feed/McDsl.{Version}.nupkg"]))
        {
            HashSet<string> needed =
            [
                "lib/net10.0/McDsl.dll", "lib/net10.0/McDsl.xml", "analyzers/dotnet/cs/McDsl.Generator.dll",
                "analyzers/dotnet/cs/McDsl.CodeFixes.dll", "README.md", "LICENSE", "THIRD-PARTY-NOTICES.md",
            ];
            Assert.Superset(needed, package.Entries.Select(entry => entry.FullName).ToHashSet());
        }

        string readme = File.ReadAllText(Path.Combine(Repository.Root, "README.md")).ReplaceLineEndings("\n");
        Match example = ProgramAndOutput().Match(readme);
        Directory.CreateDirectory(folder["app"]);
        File.WriteAllText(folder["app/App.csproj"], Project);
        File.WriteAllText(folder["app/Program.cs"], example.Groups[1].Value);

        // Math.NET comes from the packages that the repository has restored, and ours goes into a folder of its own.
        string restored =
            Command.Dotnet(folder.Path, ["nuget", "locals", "global-packages", "--list"]).Split(": ")[1].Trim();
        Command.Dotnet(
            folder["app"],
            ["build", "-o", "out", "--source", folder["feed"], "--source", restored, "--packages", folder["packages"],
                "--nologo", "-nodeReuse:false"]);
        Assert.Equal(example.Groups[2].Value, Command.Dotnet(folder["app"], ["out/App.dll"]));
    }

    [Fact]
    public void APackageThatUsesTheInternalsNeedsJustThisVersion()
    {
        // One target pins both packages. The dependencies are known once it is restored, so nothing is compiled.
        const string Name = "McDsl.Plotting";
        using var folder = new Folder();
        Command.Dotnet(
            Repository.Root,
            ["pack", $"src/{Name}", "-o", folder["feed"], "--artifacts-path", folder["build"], $"-p:Version={Version}",
                "-p:NoBuild=true", "-p:IncludeBuildOutput=false", "-p:NuGetAudit=false", "-nodeReuse:false"]);
        using ZipArchive package = ZipFile.OpenRead(folder[$"feed/{Name}.{Version}.nupkg"]);
        using var nuspec = new StreamReader(package.GetEntry($"{Name}.nuspec").Open());
        Assert.Contains($"id=\"McDsl\" version=\"[{Version}]\"", nuspec.ReadToEnd(), StringComparison.Ordinal);
    }

    [GeneratedRegex("```csharp\n(.*?)```.*?```text\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex ProgramAndOutput();
}
