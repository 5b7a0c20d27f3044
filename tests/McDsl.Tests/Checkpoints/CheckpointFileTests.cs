using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using McDsl.Checkpoints;

namespace McDsl.Tests;

public sealed partial class CheckpointFileTests : IDisposable
{
    private readonly Folder _folder = new();

    private string Path => _folder["run.json"];

    private RunOptions Options => new() { Samples = 5000, Checkpoint = Path };

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void AnotherRunsFileIsRefusedWithTheCause()
    {
        new Gauge().MeanOfReading(Options);
        Refused(() => new Interruptible().MeanOfPlain(Options), "another model", "Gauge");
        Refused(() => new Gauge().MomentsOfReading(Options), "another estimator, MeanOfReading");
        Refused(() => new Gauge().MeanOfReading(Options with { Seed = 4 }), "another seed, 0, and not 4");
        Refused(() => new Gauge().MeanOfReading(Options with { OnNonFinite = NonFinite.Skip }), "OnNonFinite");
    }

    [Fact]
    public void EveryKindOfParameterIsCompared()
    {
        new Gauge().MeanOfReading(Options);
        (string Name, Gauge Model)[] changed =
        [
            ("Gain", new() { Gain = 2.0000000000000004 }),
            ("offset", new(1)),
            ("Table", new() { Table = new[,] { { 1.0 }, { 2.0 } } }),
            ("Steps", new() { Steps = [1, 2, 4] }),
            ("Named", new() { Named = new Dictionary<string, double> { ["a"] = 1, ["b"] = 3 } }),
            ("Metal", new() { Metal = new("steel", 7.9) }),
            ("Law", new() { Law = Distribution.Normal(0, 1).Truncate(-6, 6) }),
            ("Curve", new() { Curve = Gauge.Scaling(4) }),
            ("Curve", new() { Curve = Math.Sin }),
        ];
        Assert.All(changed, entry => Refused(() => entry.Model.MeanOfReading(Options), "parameter " + entry.Name));

        Gauge.Drift = 1;
        Refused(() => new Gauge().MeanOfReading(Options), "parameter Gauge.Drift");
        Gauge.Drift = 0;
    }

    [Fact]
    public void InputsCountersCallbacksAndOrderAreNotParameters()
    {
        var used = new Gauge();
        Estimate first = used.MeanOfReading(Options);
        Assert.Equal(first, used.MeanOfReading(Options));
        var named = new Dictionary<string, double> { ["b"] = 2, ["a"] = 1 };
        Assert.Equal(
            first, new Gauge { X = 3, Log = _ => Assert.Fail("It ran."), Named = named }.MeanOfReading(Options));
    }

    [Fact]
    public void AnotherBodyStreamOrVersionIsRefused()
    {
        new Gauge().MeanOfReading(Options);
        SavedRun saved = CheckpointFormat.Read(Path, File.ReadAllBytes(Path)).Run;
        Rewrite(saved with { Identity = saved.Identity with { Code = "0" } });
        Refused(() => new Gauge().MeanOfReading(Options), "its body or its attributes have changed");
        Rewrite(saved with { Current = saved.Current with { Signature = "0" }, Result = null });
        Refused(() => new Gauge().MeanOfReading(Options), "another random stream");
        File.WriteAllText(
            Path, File.ReadAllText(Path).Replace("\"version\": 2", "\"version\": 99", StringComparison.Ordinal));
        Refused(() => new Gauge().MeanOfReading(Options), "version 99");
    }

    [Fact]
    public void ADamagedFileIsRefusedWhereverTheDamageIs()
    {
        new Gauge().MeanOfReading(Options with { Samples = 70 });
        byte[] sound = File.ReadAllBytes(Path);
        for (int place = 0; place < sound.Length; place += 7)
        {
            byte[] flipped = [.. sound];
            flipped[place] ^= 1;
            foreach (byte[] damaged in (byte[][])[flipped, sound[..Math.Max(1, place)]])
            {
                File.WriteAllBytes(Path, damaged);
                Refused(() => new Gauge().MeanOfReading(Options));
            }
        }

        File.WriteAllText(Path, """{ "name": "another program's" }""");
        Refused(() => new Gauge().MeanOfReading(Options), "is not a McDsl checkpoint");
    }

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-16BE", false)]
    public void AFileThatAnEditorSavedAgainStillOpens(string name, bool hasMark)
    {
        Estimate first = new Gauge().MeanOfReading(Options with { AbsoluteError = 1e-5 });
        var layout = new JsonSerializerOptions
        {
            WriteIndented = true,
            IndentCharacter = '\t',
            IndentSize = 1,
            NewLine = "\r\n",
        };
        string text = JsonNode.Parse(File.ReadAllText(Path)).ToJsonString(layout)
            .Replace("1E-05", "0.00001", StringComparison.Ordinal);
        Encoding encoding = Encoding.GetEncoding(name);
        File.WriteAllBytes(Path, [.. hasMark ? encoding.GetPreamble() : [], .. encoding.GetBytes(text + "\r\n")]);
        Assert.Equal(first,
            new Gauge { Log = _ => Assert.Fail("It ran.") }.MeanOfReading(Options with { AbsoluteError = 1e-5 }));
    }

    [Fact]
    public void ASecondRunOnTheFileIsRefusedAndSpoilsNothing()
    {
        int refusals = 0;
        var intruder = new ProgressLog(
            _ => refusals += Refused(() => new Gauge().MeanOfReading(Options), "in use by another run"));
        Assert.Equal(new Gauge().MeanOfReading(new() { Samples = 5000 }),
            new Gauge().MeanOfReading(Options with { Progress = intruder }));
        Assert.NotEqual(0, refusals);
    }

    [Fact]
    public void AFileThatCannotBeWrittenKeepsWhatItHad()
    {
        new Gauge().MeanOfReading(Options);
        Directory.CreateDirectory(Path + ".tmp");
        Refused(() => new Gauge().MeanOfReading(Options with { Samples = 9000 }), "cannot be written");
        Directory.Delete(Path + ".tmp");
        Assert.Equal(9000, new Gauge().MeanOfReading(Options with { Samples = 9000 }).Samples);
    }

    [Fact]
    public void ANewFolderOrAnEmptyFileStartsARunAndAFolderDoesNot()
    {
        File.WriteAllBytes(Path, []);
        Assert.Equal(new Gauge().MeanOfReading(Options),
            new Gauge().MeanOfReading(Options with { Checkpoint = _folder["new/run.json"] }));
        Refused(() => new Gauge().MeanOfReading(Options with { Checkpoint = _folder.Path }), "is a folder");
        Check.Refused(() => new Gauge().MeanOfReading(Options with { Checkpoint = " " }), "Checkpoint");
    }

    private int Refused(Action run, params string[] words)
    {
        byte[] before = File.ReadAllBytes(Path);
        string message = Assert.Throws<CheckpointException>(run).Message;
        Assert.All(words, word => Assert.Contains(word, message, StringComparison.Ordinal));
        Assert.Equal(before, File.ReadAllBytes(Path));
        return 1;
    }

    private void Rewrite(SavedRun run)
    {
        using FileStream stream = File.Create(Path);
        CheckpointFormat.Write(stream, run);
    }

    private sealed record Material(string Name, double Density);

    [MonteCarlo]
    private sealed partial class Gauge(double offset = 0)
    {
        private static long _calls;
        private readonly List<double> _seen = [];

        public static double Drift { get; set; }

        public double Gain { get; init; } = 2;
        public double[,] Table { get; init; } = { { 1, 2 } };
        public IReadOnlyList<int> Steps { get; init; } = [1, 2, 3];
        public Dictionary<string, double> Named { get; init; } = new() { ["a"] = 1, ["b"] = 2 };
        public Material Metal { get; init; } = new("steel", 7.8);
        public Distribution Law { get; init; } = Distribution.Normal(0, 1);
        public Func<double, double> Curve { get; init; } = Scaling(3);
        public Action<double> Log { get; init; }

        [Distribution(nameof(Law))] public double X { get; set; }

        public static Func<double, double> Scaling(double factor) => x => factor * x;

        [Mean, Moments]
        public double Reading()
        {
            Interlocked.Increment(ref _calls);
            Log?.Invoke(X);
            lock (_seen)
            {
                _seen.Add(X);
            }

            return (Gain * Curve(X)) + offset + Table[0, 0] + Steps[2] + Named["b"] + Metal.Density + Drift;
        }
    }
}
