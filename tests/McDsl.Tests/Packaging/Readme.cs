using System.Reflection;
using System.Text.RegularExpressions;

namespace McDsl.Tests;

/// <summary>What the README tells a new user to type, and what it says they will see.</summary>
internal static class Readme
{
    /// <summary>The configuration in which building these tests has built McDsl and its generator.</summary>
    public static string Configuration { get; } =
        typeof(Estimate).Assembly.GetCustomAttribute<AssemblyConfigurationAttribute>().Configuration;

    /// <summary>The first block of code in a language.</summary>
    public static string Block(string language) => Regex.Match(
        File.ReadAllText(Path.Combine(Repository.Root, "README.md")).ReplaceLineEndings("\n"),
        $"```{language}\n(.*?)```",
        RegexOptions.Singleline).Groups[1].Value;

    /// <summary>Writes a console project with the first program, and with some lines added to its file.</summary>
    public static void WriteProject(string folder, string lines)
    {
        Directory.CreateDirectory(folder);
        File.WriteAllText(Path.Combine(folder, "Program.cs"), Block("csharp"));
        File.WriteAllText(Path.Combine(folder, "App.csproj"), $"""
            <Project Sdk="Microsoft.NET.Sdk">
              <PropertyGroup>
                <OutputType>Exe</OutputType>
                <TargetFramework>net10.0</TargetFramework>
                <Nullable>enable</Nullable>
                <ImplicitUsings>enable</ImplicitUsings>
                <TreatWarningsAsErrors>true</TreatWarningsAsErrors>
                <NuGetAudit>false</NuGetAudit>
              </PropertyGroup>
              {lines}
            </Project>
            """);
    }
}
