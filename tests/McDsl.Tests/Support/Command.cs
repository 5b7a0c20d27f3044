using System.Diagnostics;

namespace McDsl.Tests;

/// <summary>Runs dotnet in another process.</summary>
internal static class Command
{
    /// <summary>Returns what it printed, and fails the test with that if it fails.</summary>
    public static string Dotnet(string folder, string[] arguments, params (string Name, string Value)[] variables)
    {
        using Process process = Start(folder, arguments, variables);
        Task<string> errors = process.StandardError.ReadToEndAsync();
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        Assert.True(process.ExitCode == 0, output + errors.Result);
        return output.ReplaceLineEndings("\n");
    }

    public static Process Start(string folder, string[] arguments, params (string Name, string Value)[] variables)
    {
        var start = new ProcessStartInfo(Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet", arguments)
        {
            WorkingDirectory = folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        foreach ((string name, string value) in variables)
        {
            start.Environment[name] = value;
        }

        return Process.Start(start);
    }
}
