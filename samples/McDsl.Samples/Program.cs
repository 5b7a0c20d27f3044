using System.Diagnostics;
using McDsl;
using McDsl.Samples;

// Each model has Vectorize.Required, so it would not compile if it left the vector path.
var options = new RunOptions { Samples = 10_000_000 };
Show("Integral of e^u over (0, 1)", ExponentialIntegral.Exact, () => new ExponentialIntegral().MeanOfHeight(options));
Show("P(X <= -5), X standard normal", NormalTail.Exact, () => new NormalTail().ProbabilityOfFiveSigma(options));
Show("Flow through a borehole", Borehole.Exact, () => new Borehole().MeanOfFlow(options));
Show("Price of an Asian call", AsianCall.Exact, () => new AsianCall().MeanOfPayoff(options));

static void Show(string title, double exact, Func<Estimate> estimate)
{
    var clock = Stopwatch.StartNew();
    Estimate result = estimate();
    Console.WriteLine($"{title}, in {clock.ElapsedMilliseconds} ms");
    Console.WriteLine($"  estimate  {result}");
    Console.WriteLine($"  exact     {exact:G7}, {Math.Abs(result.Value - exact) / result.StandardError:F1} standard errors away");
    Console.WriteLine();
}
