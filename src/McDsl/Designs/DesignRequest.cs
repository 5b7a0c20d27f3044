using McDsl.Model;
using static System.FormattableString;

namespace McDsl.Designs;

/// <summary>What a design is planned from. A unit is a sample, or an antithetic pair.</summary>
/// <param name="Inputs">With their columns arranged.</param>
/// <param name="Method">What the user asked for.</param>
/// <param name="Budget">The most samples.</param>
/// <param name="MayStopEarly">Whether an error target or a time limit is likely to end the run first.</param>
internal readonly record struct DesignRequest(InputSet Inputs, SamplingMethod Method, long Budget, bool MayStopEarly)
{
    public long Units => Budget / Method.SamplesPerUnit;

    /// <summary>The number of replicates, each of at least some units: the user's, or what fits of the usual.</summary>
    public int Replicates(long usual, long leastUnits = 1)
    {
        long replicates = Method.Replicates > 0 ? Method.Replicates : Math.Max(2, Math.Min(usual, Units / leastUnits));
        if (Units / replicates < leastUnits)
        {
            long least = replicates * leastUnits * Method.SamplesPerUnit;
            throw TooFewSamples(Invariant($"[{Method.Kind}] in {replicates} replicates"), least);
        }

        return (int)replicates;
    }

    public ArgumentException TooFewSamples(string design, long least)
    {
        string option = "Samples";
        return new(
            Invariant($"RunOptions.{option} must be at least {least} for {design}, but it is {Budget}."), option);
    }
}
