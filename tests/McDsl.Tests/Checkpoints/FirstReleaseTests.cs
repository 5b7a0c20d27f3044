using System.Globalization;
using System.Reflection;
using System.Text.Json;
using System.Text.Json.Nodes;
using McDsl.Tests.FirstRelease;

namespace McDsl.Tests;

/// <summary>
/// What release 0.1.0 compiled and stored, which every later release must run and open. A later one may widen an
/// interval or add a warning, and may change nothing else.
/// </summary>
public sealed class FirstReleaseTests : IDisposable
{
    private static readonly string Stored =
        Path.Combine(Repository.Root, "tests", "McDsl.Tests", "Checkpoints", "FirstRelease", "Stored");

    // The same class, as the first release's generator compiled it.
    private static readonly Type Library =
        Assembly.LoadFrom(Path.Combine(Stored, "FirstRelease.dll")).GetType(typeof(Cases).FullName);

    private readonly Folder _folder = new();

    static FirstReleaseTests() =>
        Cases.Solver = (Func<double[], double>)Library.GetProperty(nameof(Cases.Solver)).GetValue(null);

    public static TheoryData<string> Names => [.. Cases.Names];

    public static TheoryData<string, string> Interrupted
    {
        get
        {
            TheoryData<string, string> files = [];
            foreach (string[] parts in Directory.GetFiles(Stored).Select(file => Path.GetFileName(file).Split('.')))
            {
                if (parts[1] is "early" or "late")
                {
                    files.Add(parts[0], parts[1]);
                }
            }

            return files;
        }
    }

    public void Dispose() => _folder.Dispose();

    [Theory]
    [MemberData(nameof(Names))]
    public void AFinishedFileGivesItsAnswerAndStaysAsItWas(string name)
    {
        string file = Copy(name, "finished");
        (object result, long evaluations) = Cases.Run(name, file, 0);
        Keeps(Answer(name), result);
        Assert.Equal(0, evaluations);
        Assert.Equal(File.ReadAllBytes(PathOf(name, "finished")), File.ReadAllBytes(file));
    }

    [Theory]
    [MemberData(nameof(Interrupted))]
    public void AnInterruptedFileResumesToItsAnswer(string name, string when)
    {
        // The second interruption leaves a file of the present format that the first release began.
        string file = Copy(name, when);
        long first = Cases.Run(name, file, cancelAt: when == "early" ? 1500 : 5).Evaluations;
        (object result, long second) = Cases.Run(name, file, 0);
        Keeps(Answer(name), result);
        Assert.NotEqual(0, first);

        (object again, long evaluations) = Cases.Run(name, file, 0);
        Assert.Equal((JsonSerializer.Serialize(result), 0), (JsonSerializer.Serialize(again), evaluations));
        Assert.InRange(second, 0, (long)result.GetType().GetProperty("Samples").GetValue(result) - 1);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void TheLibraryResumesOnThisRuntime(string name) =>
        Keeps(Answer(name), RunLibrary(name, Copy(name, File.Exists(PathOf(name, "late")) ? "late" : "finished")));

    [Theory]
    [InlineData("mean")]
    [InlineData("quantiles")]
    [InlineData("laws-sobol")]
    [InlineData("autobias")]
    [InlineData("chains")]
    [InlineData("vector")]
    [InlineData("vector-autobias")]
    public void ANewRunOfTheLibraryIsThatOfItsSource(string name) => Assert.Equal(
        JsonSerializer.Serialize(Cases.Run(name, null, 0).Result), JsonSerializer.Serialize(RunLibrary(name, null)));

    [Fact]
    public void TheLibrarysVectorCodeGivesTheSameBits()
    {
        Keeps(Answer("vector"), RunLibrary("vector", null));
        double[] means = (double[])Library.GetMethod(nameof(Cases.DrawAndAwait)).Invoke(null, null);
        Assert.Equal(Cases.DrawAndAwait(), means);
        Assert.Equal(means[0], means[1], 1e-12);
    }

    [Theory]
    [InlineData("mean", typeof(Estimate))]
    [InlineData("autobias", typeof(Estimate))]
    [InlineData("moments", typeof(MomentsEstimate))]
    [InlineData("quantiles", typeof(QuantilesEstimate))]
    [InlineData("histogram", typeof(HistogramEstimate))]
    [InlineData("covariance", typeof(CovarianceEstimate))]
    [InlineData("sensitivity", typeof(SensitivityEstimate))]
    [InlineData("vary-all-but-one", typeof(VaryAllButOneEstimate))]
    public void AResultOpensWhole(string name, Type type)
    {
        string json = File.ReadAllText(PathOf(name, "answer")).TrimEnd();
        Assert.Equal(json, JsonSerializer.Serialize(JsonSerializer.Deserialize(json, type)));
    }

    internal static string PathOf(string name, string kind) => Path.Combine(Stored, $"{name}.{kind}.json");

    private static JsonNode Answer(string name) => JsonNode.Parse(File.ReadAllText(PathOf(name, "answer")));

    private static object RunLibrary(string name, string file) => (((object Result, long))Library
        .GetMethod(nameof(Cases.Run)).Invoke(null, BindingFlags.DoNotWrapExceptions, null, [name, file, 0L], null))
        .Result;

    private static void Keeps(JsonNode then, object result) =>
        Compare(then, JsonNode.Parse(JsonSerializer.Serialize(result)));

    private static void Compare(JsonNode then, JsonNode now)
    {
        if (then is JsonObject members)
        {
            Assert.All(members, member => Compare(member.Value, now[member.Key]));
        }
        else if (then is JsonArray items)
        {
            Assert.Equal(items.Count, now.AsArray().Count);
            Assert.All(items, (item, index) => Compare(item, now[index]));
        }
        else
        {
            Assert.True(IsKept(then, now), $"{then.GetPath()} was {then}, and is {now}.");
        }
    }

    private static bool IsKept(JsonNode then, JsonNode now)
    {
        static double Number(JsonNode node) => double.Parse(node.ToString(), CultureInfo.InvariantCulture);
        return then.ToString() == now.ToString() || (then.Parent is JsonObject ? then.GetPropertyName() : "") switch
        {
            "Lower" or "VarianceReduction" => Number(now) < Number(then),
            "Upper" or "StandardError" => Number(now) > Number(then),
            "Warnings" => ((int)then & ~(int)now) == 0,
            _ => false,
        };
    }

    private string Copy(string name, string kind)
    {
        File.Copy(PathOf(name, kind), _folder[name]);
        return _folder[name];
    }
}
