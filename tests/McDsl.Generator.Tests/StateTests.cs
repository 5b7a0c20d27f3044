using McDsl.Model;

namespace McDsl.Generator.Tests;

/// <summary>Models that write to something, and subclasses, under threads.</summary>
public class StateTests
{
    private const int Samples = 60_000;

    private static Build Models => Corpus.Build("State");

    [Fact]
    public void EachWriteIsReportedWhereItIs() => Markup.AssertFindings(Models, Corpus.Read("State"));

    [Theory]
    [InlineData("OwnField")]
    [InlineData("ScratchArray")]
    [InlineData("SwappedArrays")]
    [InlineData("RotatedArrays")]
    [InlineData("CopiedList")]
    [InlineData("CopiedRecord")]
    [InlineData("SpreadArray")]
    [InlineData("PushedOnAStack")]
    [InlineData("CopiedByArray")]
    [InlineData("SelectedByALambda")]
    [InlineData("SelectedByAMethod")]
    [InlineData("ArrayInAStruct")]
    [InlineData("FromADictionary")]
    [InlineData("StaticField")]
    [InlineData("CapturedObject")]
    [InlineData("SharedList")]
    [InlineData("LambdaWithScratch")]
    [InlineData("LambdaThatSeldomWrites")]
    [InlineData("LambdaOnThis")]
    [InlineData("LambdaOnAVariable")]
    [InlineData("StoredQuery")]
    [InlineData("OverrideWithScratch")]
    [InlineData("BackReference")]
    public void ThreadsAndConcurrentRunsGiveTheBitsOfAModelWithoutState(string name)
    {
        double expected = Estimates.Mean((object)Models.Create("Plain"), samples: Samples).Value;
        object model = Models.Create(name);
        var values = new double[2];
        Parallel.For(0, values.Length, run => values[run] = Estimates.Mean(model, threads: 4, samples: Samples).Value);
        Assert.Equal([expected, expected], values);
    }

    [Fact]
    public void ARunLeavesTheUsersFieldsAndScratchArraysAlone()
    {
        (dynamic field, dynamic array) = ((object)Models.Create("OwnField"), (object)Models.Create("ScratchArray"));
        Estimates.Mean((object)field);
        Estimates.Mean((object)array);
        Assert.Equal([0, 0, 0, 0], new double[] { field.U, field.Last, array.U, array.Scratch[1] });
    }

    [Fact]
    public void EveryArrayThatALocalTakesInTurnIsCopied()
    {
        dynamic model = Models.Create("RotatedArrays");
        Estimates.Mean((object)model);
        Assert.Equal([0, 0, 0], new double[] { model.First[0], model.Second[0], model.Third[0] });
    }

    [Fact]
    public void ASubclassGetsItsOwnBehaviour() =>
        Estimates.AssertNear(1.5, Estimates.Mean((object)Models.Create("Tripled")));

    [Fact]
    public void ASubclassWithAnInputThatNothingDrawsIsRefused() => Assert.Contains(
        "WithLostInput.Noise",
        Assert.Throws<InvalidOperationException>(() => Estimates.Mean((object)Models.Create("WithLostInput"))).Message);

    [Fact]
    public void TurnsOnTheInstanceItselfAreNeverSharedAndLeaveItAsItWas()
    {
        dynamic model = Models.Create("OwnField");
        model.U = 7;
        var watch = StateWatch.Join((object)model, inPlace: true);
        for (int i = 0; i < 3; i++)
        {
            using StateWatch.Turn turn = watch.Begin(CancellationToken.None);
            Assert.False(turn.IsShared);
            model.U = i;
        }

        watch.Leave();
        Assert.Equal(7, (double)model.U);
    }

    [Fact]
    public void ALambdaKeepsTheVariablesThatItSharesWithItsCaller()
    {
        long calls = 0;
        dynamic model = Models.Create("GivenFunction");
        model.Twice = (Func<double, double>)(x => x + (0 * calls++));
        Assert.Null(Record.Exception(() => Estimates.Mean((object)model, threads: 4, samples: Samples)));
        Assert.Equal(Samples, calls);
    }

    [Fact]
    public void ALambdaThatOnlyReadsRunsOnSeveralThreadsAtOnce()
    {
        (double[] table, var inside) = ([2], new SemaphoreSlim(0));
        using var met = new ManualResetEventSlim();
        dynamic model = Models.Create("GivenFunction");
        model.Twice = (Func<double, double>)(x =>
        {
            if (inside.Release() > 0)
            {
                met.Set();
            }

            met.Wait(millisecondsTimeout: 20);
            inside.Wait();
            return table[0] * x;
        });
        Estimates.Mean((object)model, threads: 2, samples: 200);
        Assert.True(met.IsSet);
    }
}
