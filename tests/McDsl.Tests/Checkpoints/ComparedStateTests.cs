using System.Collections.Concurrent;
using System.Diagnostics;
using System.Linq.Expressions;

namespace McDsl.Tests;

/// <summary>A checkpoint serves a run whose state is equal, and no other.</summary>
public sealed partial class ComparedStateTests : IDisposable
{
    private static long _calls;
    private static int[] _table;

    private readonly Folder _folder = new();

    public static TheoryData<string> Kinds => [.. StateKinds.All.Keys];

    private RunOptions Options => new() { Samples = 100, Threads = 1, Checkpoint = _folder["run.json"] };

    /// <summary>Runs every kind on its own file in a folder, and gives the evaluations that it took.</summary>
    public static string RunAll(string folder)
    {
        _calls = 0;
        foreach ((string kind, Func<int, Func<double>> make) in StateKinds.All)
        {
            string file = Path.Combine(folder, kind);
            new Reader(make(2)).MeanOfValue(new() { Samples = 10, Threads = 1, Checkpoint = file });
        }

        return $"{_calls} evaluations";
    }

    public void Dispose() => _folder.Dispose();

    [Theory]
    [MemberData(nameof(Kinds))]
    public void AChangedParameterIsRefusedAndAnEqualOneIsNot(string kind)
    {
        Func<int, Func<double>> make = StateKinds.All[kind];
        Assert.NotEqual(make(2)(), make(3)());
        var model = new Reader(make(2));
        Estimate first = model.MeanOfValue(Options);
        Serves(first, model);
        Serves(first, new Reader(make(2)));
        Refused(new Reader(make(3)), "another value of the parameter");
    }

    [Fact]
    public void EqualStateInAnotherProcessIsNotRefused()
    {
        Assert.Equal($"{10 * StateKinds.All.Count} evaluations", RunAll(_folder.Path));
        Assert.Equal(
            "0 evaluations\n", Command.Dotnet(AppContext.BaseDirectory, ["McDsl.Tests.dll", "states", _folder.Path]));
    }

    [Fact]
    public void WhatOutputsWriteIsNoParameter()
    {
        int calls = 0;
        long[] cells = [0];
        double total = 0;
        ConcurrentBag<double> seen = [];
        ConcurrentDictionary<int, double> memo = [];
        var model = new Reader(() =>
        {
            seen.Add(total += ++calls + Interlocked.Increment(ref cells[0]));
            return (_table ??= [4])[0] + memo.GetOrAdd(calls % 3, 1) + Cached(memo);
        });
        static double Cached(ConcurrentDictionary<int, double> cache) => cache.GetOrAdd(7, 2);

        // These caches are already full, and a new process would find them empty.
        model.MeanOfValue(Options with { Checkpoint = null });
        Estimate first = model.MeanOfValue(Options);
        Serves(first, model);
        (calls, total, _table) = (0, 0, null);
        memo.Clear();
        seen.Clear();
        Serves(first, model);
    }

    [Fact]
    public void WhatOnlyLogsPausesOrStopsIsNoParameter()
    {
        Reader Make(int stopAt, bool isVerbose, TextWriter log, string name, Action<int> callback)
        {
            (int calls, Stopwatch clock) = (0, Stopwatch.StartNew());
            return new(() =>
            {
                if (++calls == stopAt)
                {
                    throw new IOException("The power failed.");
                }

                if (isVerbose)
                {
                    log.WriteLine($"{name} at {clock.Elapsed}");
                    Thread.SpinWait(stopAt);
                }

                callback?.Invoke(calls);
                return 2;
            });
        }

        List<int> heard = [];
        Assert.Throws<SampleException>(() => Make(50, true, new StringWriter(), "one", heard.Add).MeanOfValue(Options));
        Assert.Equal(
            new Reader(() => 2).MeanOfValue(Options with { Checkpoint = null }),
            Make(-1, false, TextWriter.Null, "two", null).MeanOfValue(Options));
    }

    [Fact]
    public void WhatCannotBeComparedIsRefusedByNameBeforeAnyWork()
    {
        using var stream = new FileStream(_folder["data"], FileMode.Create);
        (nint handle, Task<int> pending) = (5, new TaskCompletionSource<int>().Task);
        Refused(new Reader(() => stream.Length), "read.stream: it is a stream", "[CheckpointIgnore]");
        Refused(new Reader(() => handle), "read.handle: it is a handle");
        Refused(new Reader(() => pending.Result), "a task that has not finished");
        Refused(new Reader(Expression.Lambda<Func<double>>(Expression.Constant(1.0)).Compile()), "compiled expression");
        Assert.Equal(["data"], _folder.Files);
    }

    [Fact]
    public void WhatIsMarkedOrUnreadIsNotCompared()
    {
        Estimate first = new Marked(1) { Handle = 1, Property = 1, Written = 1, Unread = 1 }.MeanOfValue(Options);
        Assert.Equal(first, new Marked(2) { Handle = 2, Property = 2, Written = 2, Unread = 2 }.MeanOfValue(Options));
        Assert.Throws<CheckpointException>(() => new Marked(1) { Compared = 1 }.MeanOfValue(Options));
    }

    [Fact]
    public void TheParametersOfANestedRunAreCompared()
    {
        static Reader Outer(int compared)
        {
            var inner = new Marked(0) { Compared = compared };
            return new(() => inner.MeanOfValue(new() { Samples = 2 }).Value);
        }

        Serves(Outer(1).MeanOfValue(Options), Outer(1));
        Refused(Outer(2), "read.inner.Compared");
    }

    [Fact]
    public void ALawThatComesFromOutsideTheProcessIsCompared()
    {
        File.WriteAllText(_folder["mean"], "1");
        new Configured(_folder["mean"]).MeanOfValue(Options);
        File.WriteAllText(_folder["mean"], "12");
        Assert.Contains(
            "another law of X",
            Assert.Throws<CheckpointException>(() => new Configured(_folder["mean"]).MeanOfValue(Options)).Message,
            StringComparison.Ordinal);
    }

    [Fact]
    public void AParameterThatItsOwnerChangesDuringTheRunStaysCompared()
    {
        (int rate, int[] fees) = (2, [2]);
        var model = new Reader(() => rate + fees[0]);
        model.MeanOfValue(Options with { Progress = new ProgressLog(_ => rate = fees[0] = 3) });
        Refused(model, "read.rate", "read.fees[]");
    }

    private void Serves(Estimate expected, Reader model)
    {
        long before = _calls;
        Assert.Equal((expected, before), (model.MeanOfValue(Options), _calls));
    }

    private void Refused(Reader model, params string[] words)
    {
        string message = Assert.Throws<CheckpointException>(() => model.MeanOfValue(Options)).Message;
        Assert.All(words, word => Assert.Contains(word, message, StringComparison.Ordinal));
    }

    [MonteCarlo]
    private sealed partial class Reader(Func<double> read)
    {
        [Normal(0, 1)] public double X { get; set; }

        [Mean]
        public double Value()
        {
            _calls++;
            return X + read();
        }
    }

    [MonteCarlo]
    private sealed partial class Marked([CheckpointIgnore] nint captured)
    {
        [CheckpointIgnore] public nint Handle;
        private nint _written;

        [CheckpointIgnore] public nint Property { get; init; }
        [CheckpointIgnore] public nint Written { get => _written; init => _written = value; }
        public nint Unread { get; init; }
        public int Compared { get; init; }

        [Normal(0, 1)] public double X { get; set; }

        [Mean] public double Value() => X + captured + Handle + Property + Written + Compared;
    }

    [MonteCarlo]
    private sealed partial class Configured(string path)
    {
        [Normal(nameof(Middle), 1)] public double X { get; set; }

        [Mean] public double Value() => X;

        private double Middle() => File.ReadAllText(path).Length;
    }
}
