using System.Diagnostics;
using McDsl.Tests;

namespace McDsl.Generator.Tests;

/// <summary>What the package's targets say of a framework or a compiler, when MSBuild itself runs them.</summary>
public sealed class RequirementTests : IDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory();

    [Theory]
    [InlineData("net9.0", "roslyn5.0", "error MCD900: McDsl needs .NET 10 or later, and this project targets net9.0.")]
    [InlineData("netstandard2.1", "roslyn5.0", "error MCD900")]
    [InlineData("net10.0", "roslyn4.14", "error MCD901: McDsl needs version 5.0 of the C# compiler, and this is 4.14.")]
    [InlineData("net10.0", "", "error MCD901")]
    public async Task WhatIsTooOldStopsTheBuildBeforeTheCompiler(string framework, string compiler, string error)
    {
        (int exitCode, string output) = await BuildAsync(framework, compiler);
        Assert.Contains(error, output);
        Assert.DoesNotContain("Compiled", output);
        Assert.NotEqual(0, exitCode);
    }

    [Theory]
    [InlineData("net10.0", "roslyn5.0")]
    [InlineData("net11.0-windows", "roslyn10.1")]
    public async Task WhatIsNewEnoughReachesTheCompiler(string framework, string compiler) =>
        Assert.Equal((0, "Compiled"), await BuildAsync(framework, compiler));

    public void Dispose() => _folder.Delete(recursive: true);

    private async Task<(int ExitCode, string Output)> BuildAsync(string framework, string compiler)
    {
        string project = Path.Combine(_folder.FullName, "User.proj");
        await File.WriteAllTextAsync(project, $"""
            <Project>
              <PropertyGroup>
                <Language>C#</Language>
                <TargetFramework>{framework}</TargetFramework>
                <CompilerApiVersion>{compiler}</CompilerApiVersion>
              </PropertyGroup>
              <Import Project="{Path.Combine(Repository.Root, "src", "McDsl", "Package", "McDsl.targets")}" />
              <Target Name="CoreCompile"><Message Text="Compiled" Importance="high" /></Target>
            </Project>
            """);
        string[] arguments = ["msbuild", project, "-t:CoreCompile", "-nologo", "-v:m", "-tl:off", "-nodeReuse:false"];
        using var build = Process.Start(new ProcessStartInfo("dotnet", arguments) { RedirectStandardOutput = true });
        string output = await build.StandardOutput.ReadToEndAsync();
        await build.WaitForExitAsync();
        return (build.ExitCode, output.Trim());
    }
}
