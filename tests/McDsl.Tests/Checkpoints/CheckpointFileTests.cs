using System.IO.Compression;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using McDsl.Execution;
using McDsl.Runtime;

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
        SavedRun saved = Saved();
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
    public void ASaveThatFailsDoesNotEndTheRun()
    {
        // The first report blocks the next save and waits until that is due. The second clears the way.
        int reports = 0;
        var spoiler = new ProgressLog(_ =>
        {
            if (++reports == 1)
            {
                Directory.CreateDirectory(Path + ".tmp");
                Thread.Sleep(2100);
            }
            else if (reports == 2)
            {
                Directory.Delete(Path + ".tmp");
            }
        });
        RunOptions options = Options with { Samples = 40, Threads = 1 };
        string expected = new Interruptible().Run("MeanOfPlain", options with { Checkpoint = null });
        Assert.Equal(expected, new Interruptible().Run("MeanOfPlain", options with { Progress = spoiler }, delay: 3));
        Assert.InRange(reports, 3, 42);
        var again = new Interruptible();
        Assert.Equal((expected, 0), (again.Run("MeanOfPlain", options), again.Evaluations));
    }

    [Fact]
    public void AResultThatCannotBeSavedIsReturnedWithAWarning()
    {
        var spoiler = new ProgressLog(_ => Directory.CreateDirectory(Path + ".tmp"));
        Estimate sound = new Gauge().MeanOfReading(Options with { Checkpoint = null });
        Assert.Equal(
            sound with { Warnings = EstimateWarnings.CheckpointNotSaved },
            new Gauge().MeanOfReading(Options with { Progress = spoiler }));
    }

    [Fact]
    public void ACancelledRunThatCannotBeSavedSaysSo()
    {
        using var source = new CancellationTokenSource();
        var model = new Gauge
        {
            Log = _ =>
            {
                Directory.CreateDirectory(Path + ".tmp");
                source.Cancel();
            },
        };
        Assert.Contains(
            "cannot be written",
            Assert.Throws<CheckpointException>(() => model.MeanOfReading(Options, source.Token)).Message,
            StringComparison.Ordinal);
    }

    [Fact]
    public void AFinishedRunsResultNeedsNoneOfItsPasses()
    {
        MomentsEstimate first = new Gauge().MomentsOfReading(Options);
        Rewrite(Saved() with { Ended = [], Current = null });
        var reports = new ProgressLog();
        MomentsEstimate again =
            new Gauge { Log = _ => Assert.Fail("It ran.") }.MomentsOfReading(Options with { Progress = reports });
        Assert.Equal(JsonSerializer.Serialize(first), JsonSerializer.Serialize(again));
        Assert.Equal((1, 5000), (Assert.Single(reports).Fraction, reports[0].Estimate.Samples));
    }

    [Fact]
    public void NoticesOutliveTheCallThatRaisedThem()
    {
        new Gauge().MeanOfReading(Options);
        Rewrite(Saved() with { Notices = (int)EstimateWarnings.ComparedNaN });
        Assert.Equal(EstimateWarnings.ComparedNaN, new Gauge().MeanOfReading(Options with { Samples = 6000 }).Warnings);
        Assert.Equal((int)EstimateWarnings.ComparedNaN, Saved().Notices);
    }

    [Fact]
    public void AMismatchNamesItsCause()
    {
        new Gauge().MeanOfReading(Options);
        SavedRun sound = Saved();
        SavedRun saved = sound with { Current = sound.Current with { Signature = "0" }, Result = null };
        Rewrite(saved with { Origin = saved.Origin with { Platform = "other-os" } });
        Refused(() => new Gauge().MeanOfReading(Options), "begun on other-os", "Finish it there");
        Rewrite(saved with { Origin = saved.Origin with { Release = "0.1.9" } });
        Refused(() => new Gauge().MeanOfReading(Options), "begun by McDsl 0.1.9");

        SortedDictionary<string, string> hashes = sound.Identity.Parameters;
        hashes[hashes.Keys.Single(name => name.StartsWith(RunIdentity.BuildPrefix, StringComparison.Ordinal))] = "0";
        Rewrite(sound);
        Refused(() => new Gauge().MeanOfReading(Options), "hot reload");
    }

    [Fact]
    public void WhatIsTooLargeIsRefusedWithoutBeingHeld()
    {
        new Gauge().MomentsOfReading(Options);
        SavedRun sound = Saved(), open = sound with { Result = null };
        using var packed = new MemoryStream();
        using (var zlib = new ZLibStream(packed, CompressionLevel.Fastest))
        {
            byte[] megabyte = new byte[1_000_000];
            Enumerable.Range(0, 260).ToList().ForEach(_ => zlib.Write(megabyte));
        }

        byte[] huge = packed.ToArray();
        (string Words, SavedRun Run)[] files =
        [
            ("\"nodes\"", open with { Current = open.Current with { Nodes = huge } }),
            ("\"nodes\"", open with { Current = open.Current with { Nodes = Packing.Pack([1.0]) } }),
            ("\"nodes\"", open with { Current = open.Current with { Nodes = [1, 2, 3] } }),
            ("\"values\"", open with { Current = open.Current with { Values = huge } }),
            ("\"summary\"", open with { Ended = [open.Ended[0] with { Summary = huge }, .. open.Ended.Skip(1)] }),
            ("limit of 250 MB", open with { Frozen = new() { ["search"] = huge } }),
            ("limit of 250 MB", sound with { Result = sound.Result with { Value = huge } }),
        ];
        foreach ((string words, SavedRun run) in files)
        {
            Rewrite(run);
            long before = GC.GetAllocatedBytesForCurrentThread();
            Refused(() => new Gauge().MomentsOfReading(Options), "is damaged", words);
            Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 50_000_000);
        }

        using (FileStream junk = File.Create(Path))
        {
            junk.SetLength(1_000_000_000);
        }

        Assert.Contains(
            "the limit is 500 MB",
            Assert.Throws<CheckpointException>(() => new Gauge().MomentsOfReading(Options)).Message,
            StringComparison.Ordinal);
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

    private SavedRun Saved() => CheckpointFormat.Read(Path, File.ReadAllBytes(Path));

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
