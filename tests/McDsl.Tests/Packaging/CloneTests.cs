using System.Text.Json.Nodes;

namespace McDsl.Tests;

/// <summary>Uses McDsl from a clone, as the README says.</summary>
public class CloneTests
{
    [Fact]
    public void TheReadmesProgramRunsWithACloneInsideItsFolder()
    {
        using var folder = new Folder();
        Readme.WriteProject(folder.Path, Readme.Block("xml"));

        // The copy has what building these tests has built, so only the user's project is compiled.
        Copy(folder["McDsl"], "src/McDsl", "generator", "samples/McDsl.QuickStart");
        Command.Dotnet(
            folder.Path, ["build", "--no-dependencies", "-c", Readme.Configuration, "--nologo", "-nodeReuse:false"]);
        Assert.Equal(
            Readme.Block("text"), Command.Dotnet(folder.Path, [$"bin/{Readme.Configuration}/net10.0/App.dll"]));
    }

    [Theory]
    [InlineData("App", "../McDsl/")]
    [InlineData("McDsl/App", "../")]
    public void ACloneElsewhereLeavesTheProjectItsOwnFiles(string project, string clone)
    {
        using var folder = new Folder();
        Copy(folder["McDsl"], "src/McDsl/Package");
        Readme.WriteProject(folder[project], Readme.Block("xml").Replace("\"McDsl/", $"\"{clone}"));
        JsonNode items = JsonNode.Parse(
            Command.Dotnet(folder[project], ["msbuild", "-getItem:Compile,ProjectReference"]))["Items"];
        Assert.Equal(["Program.cs"], items["Compile"].AsArray().Select(item => (string)item["Identity"]));
        Assert.Contains(
            Path.GetFullPath(folder["McDsl/src/McDsl/McDsl.csproj"]),
            items["ProjectReference"].AsArray().Select(item => (string)item["FullPath"]));
    }

    /// <summary>Copies the files at the repository's root, and some of its folders.</summary>
    private static void Copy(string clone, params string[] folders)
    {
        IEnumerable<string> files = folders.SelectMany(
            folder => Directory.GetFiles(Path.Combine(Repository.Root, folder), "*", SearchOption.AllDirectories));
        foreach (string file in files.Concat(Directory.GetFiles(Repository.Root))
            .Concat(Directory.GetFiles(Path.Combine(Repository.Root, "src"))))
        {
            string copy = Path.Combine(clone, Path.GetRelativePath(Repository.Root, file));
            Directory.CreateDirectory(Path.GetDirectoryName(copy));
            File.Copy(file, copy);
        }
    }
}
