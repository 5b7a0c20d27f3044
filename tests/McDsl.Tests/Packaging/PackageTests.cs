using System.IO.Compression;

namespace McDsl.Tests;

/// <summary>Packs McDsl and uses it as a new user would, from a folder outside the repository.</summary>
public class PackageTests
{
    private const string Version = "0.0.1-test";

    [Fact]
    public void TheReadmesProgramRunsAgainstThePackedPackageAndPrintsWhatTheReadmeSays()
    {
        using var folder = new Folder();

        // Building these tests has built all that the package holds.
        Command.Dotnet(
            Repository.Root,
            ["pack", "src/McDsl", "-o", folder["feed"], "--no-build", "-c", Readme.Configuration, "--nologo",
                $"-p:Version={Version}", $"-p:NuspecOutputPath={folder["nuspec"]}", "-nodeReuse:false"]);
        using (ZipArchive package = ZipFile.OpenRead(folder[$"feed/McDsl.{Version}.nupkg"]))
        {
            HashSet<string> needed =
            [
                "lib/net10.0/McDsl.dll", "lib/net10.0/McDsl.xml", "analyzers/dotnet/cs/McDsl.Generator.dll",
                "analyzers/dotnet/cs/McDsl.CodeFixes.dll", "README.md", "LICENSE", "THIRD-PARTY-NOTICES.md",
            ];
            Assert.Superset(needed, package.Entries.Select(entry => entry.FullName).ToHashSet());
        }

        Readme.WriteProject(
            folder["app"], $"""<ItemGroup><PackageReference Include="McDsl" Version="{Version}" /></ItemGroup>""");

        // Math.NET comes from the packages that the repository has restored, and ours goes into a folder of its own.
        string restored =
            Command.Dotnet(folder.Path, ["nuget", "locals", "global-packages", "--list"]).Split(": ")[1].Trim();
        Command.Dotnet(
            folder["app"],
            ["build", "-o", "out", "--source", folder["feed"], "--source", restored, "--packages", folder["packages"],
                "--nologo", "-nodeReuse:false"]);
        Assert.Equal(Readme.Block("text"), Command.Dotnet(folder["app"], ["out/App.dll"]));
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
}
