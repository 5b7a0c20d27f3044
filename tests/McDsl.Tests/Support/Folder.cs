namespace McDsl.Tests;

/// <summary>A new temporary folder, which goes when it is disposed.</summary>
internal sealed class Folder : IDisposable
{
    public string Path { get; } = Directory.CreateTempSubdirectory("mcdsl").FullName;

    public string this[string name] => System.IO.Path.Combine(Path, name);

    public string[] Files =>
        [.. Directory.GetFiles(Path).Select(System.IO.Path.GetFileName).Order(StringComparer.Ordinal)];

    public void Dispose() => Directory.Delete(Path, recursive: true);
}
