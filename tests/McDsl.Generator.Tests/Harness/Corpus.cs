using System.Collections.Concurrent;

namespace McDsl.Generator.Tests;

/// <summary>The folders of models under Corpus. Each is one project, which is built once for all tests.</summary>
internal static class Corpus
{
    private static readonly ConcurrentDictionary<string, Lazy<Build>> Builds = [];

    public static string[] Read(string folder) =>
    [
        .. Directory.GetFiles(Path.Combine(AppContext.BaseDirectory, "Corpus", folder))
            .Order(StringComparer.Ordinal)
            .Select(File.ReadAllText),
    ];

    /// <summary>With <c>[AutoBias]</c> on every output.</summary>
    public static string WithAutoBias(string source) =>
        source.Replace("[Mean]", "[Mean, AutoBias]").Replace("[Probability]", "[Probability, AutoBias]");

    public static Build Build(string folder) =>
        Builds.GetOrAdd(folder, _ => new(() => new([.. Read(folder).Select(Markup.Strip)]))).Value;

    /// <summary>The names of a folder's models, found without building it.</summary>
    public static TheoryData<string> ModelsIn(string folder) =>
    [
        .. Read(folder).SelectMany(source => source.Split("[MonteCarlo").Skip(1))
            .Select(model => model.Split(" class ")[1])
            .Select(rest => string.Concat(rest.TakeWhile(char.IsLetterOrDigit))),
    ];
}
