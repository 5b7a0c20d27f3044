using McDsl.Designs;
using McDsl.Distributions;
using McDsl.Execution;
using McDsl.Model;

namespace McDsl.Estimators;

/// <summary>
/// What the inputs' laws alone say that a run may have missed. It serves where the model cannot be probed, and assumes
/// that whatever an output reads may matter to it.
/// </summary>
internal sealed class DeclaredLaws(Call call)
{
    /// <summary>A case that expects this many samples is missed in under one run in 140.</summary>
    private const double EnoughExpected = 5;

    // From one rung to the next, a Cauchy tail adds 3 times the range so far. More than this is a gap in the law.
    private const double GapRatio = 8;

    // Terms less continuous than this are a step with a little noise. A sine wave has 0.125.
    private const double MostStepContinuity = 0.1;

    // Where a step's place is not known, this many samples may belong on its other side. None does in 5 % of runs.
    private const double UnplacedStrays = 3;

    // A count law with more atoms in its bulk has steps too small to hide.
    private const int MostStepsTried = 64;

    // At 1,000 draws, LogNormal(0, 2) has about this many times as much variance beyond its draws as within them.
    private const double MostHiddenVariance = 3;

    private readonly List<(Input Input, double Probability)> _rarest = [];
    private bool _isRead;

    public void Reset()
    {
        _rarest.Clear();
        _isRead = false;
    }

    /// <summary>The draws after which every rare case has been met that can be within a limit; or else 0.</summary>
    public double DrawsToMeetRareCases(double limit = double.PositiveInfinity)
    {
        Read();
        double most = 0;
        foreach ((Input input, double probability) in _rarest)
        {
            double needed = EnoughExpected / (probability * input.Count);
            most = needed <= limit ? Math.Max(most, needed) : most;
        }

        return most;
    }

    /// <summary>The probability of an input's rarest case, or 0 if it has none that stands apart.</summary>
    public double RarestCaseOf(Input input)
    {
        Read();
        return _rarest.Find(found => found.Input == input).Probability;
    }

    /// <summary>
    /// Whether most of some input's variance lies beyond its draws. A variance of the output then cannot be trusted,
    /// however tame the samples look.
    /// </summary>
    public bool HidesVariance(double draws)
    {
        bool hides = false;
        foreach (Input input in call.Inputs.Drawn)
        {
            hides |= HiddenVariance(input, draws) > MostHiddenVariance;
        }

        return hides;
    }

    /// <summary>The variance of a heavy tail beyond an input's draws, over that within them; or 0.</summary>
    public double HiddenVariance(Input input, double draws)
    {
        if (!IsUsed(input) || LawOf(input) is not { HasQuantile: true, IsDiscrete: false } law)
        {
            return 0;
        }

        Span<double> values = stackalloc double[2 * Levels.Rungs];
        Climb(law, values);
        int unseen = 2 * Math.Clamp(Levels.FirstRungExpecting(1, draws * input.Count), 2, Levels.Rungs - 1);
        (double median, double within, double beyond) = ((values[0] + values[1]) / 2, 0, 0);
        for (int i = 0; i < values.Length; i++)
        {
            int first = unseen + (i % 2);
            double part = Levels.Tail(i / 2) * (values[i] - median) * (values[i] - median);
            double growth = (values[first] - values[first - 2]) / (values[first - 2] - values[first - 4]);
            within += i < unseen ? part : 0;
            beyond += i >= unseen && growth > Levels.MostTameGrowth ? part : 0;
        }

        return beyond > 0 ? beyond / within : 0;
    }

    /// <summary>
    /// Reports the sliver of a stratum in which a step of the output is most likely to hide from every replicate.
    /// </summary>
    public void ReportSteps(Design design, long samples, in TermShape shape, Shortfall shortfall)
    {
        double draws = design.DrawsOfEachInput(samples);
        (double Strays, double Height) worst = default;
        bool isStratified = false, isPlaced = false;
        foreach (Input input in call.Inputs.Drawn)
        {
            long strata = design.StrataOf(input, samples);
            Distribution law = LawOf(input);
            isStratified |= strata > 1;
            if (strata == 1 || !law.IsDiscrete || !IsUsed(input))
            {
                continue;
            }

            isPlaced = true;
            double atom = law.Quantile(Levels.Tail(Levels.Rungs / 2));
            for (int i = 0; i < MostStepsTried && atom < law.Maximum; i++, atom = Support.AtomAfter(law, atom))
            {
                (double level, double spread) = (law.Cdf(atom), Math.Sqrt(law.Variance));
                double strays = Math.Abs((level * strata) - Math.Round(level * strata)) * draws / strata;

                // A step can make up no more than all of the variance. Along a count, the steps are taken to be alike.
                double bound = Levels.IsListOfCases(law) ? Math.Sqrt(level * (1 - level)) : spread;
                double height = Math.Min(shape.Step, shape.Deviation / bound);
                bool isWorse = strays <= EnoughExpected && strays * height > worst.Strays * worst.Height;
                worst = isWorse ? (strays, height) : worst;
            }
        }

        if (isStratified && !isPlaced && shape.Continuity < MostStepContinuity)
        {
            worst = (UnplacedStrays, shape.Step);
        }

        shortfall.Add(worst.Strays / draws, worst.Height, isRare: false);
        shortfall.Add(worst.Strays / draws, -worst.Height, isRare: false);
    }

    private static Distribution LawOf(Input input) => input.Joint is null ? input.Source : input.Law;

    /// <summary>The lower and the upper quantile at each rung, from the quartiles outward.</summary>
    private static void Climb(Distribution law, Span<double> values)
    {
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = i % 2 == 0 ? Levels.Tail(i / 2) : -Levels.Tail(i / 2);
        }

        law.Invert(values);
    }

    /// <summary>The probability of the rarest case that stands apart from the rest of a law, or 1.</summary>
    private static double RarestCase(Distribution law)
    {
        double rarest = 1;
        if (Levels.IsListOfCases(law))
        {
            for (double atom = law.Minimum; atom <= law.Maximum; atom = Support.AtomAfter(law, atom))
            {
                rarest = Math.Min(rarest, law.Density(atom));
            }

            return rarest;
        }

        Span<double> values = stackalloc double[2 * Levels.Rungs];
        Climb(law, values);
        for (int i = 2; i < values.Length; i++)
        {
            (double inner, double outer) = (values[i - 2], values[i]);
            if (Math.Abs(outer - inner) > GapRatio * Math.Abs(inner - values[1 - (i % 2)]))
            {
                double middle = (inner + outer) / 2;
                rarest = Math.Min(rarest, outer > inner ? law.Survival(middle) : law.Cdf(middle));
            }
        }

        return rarest;
    }

    // Code that we cannot see gets every input, but the generator saw which ones are handed to it.
    private bool IsUsed(Input input) => call.Kernel.Reads.Length == 0 || call.Kernel.Reads.Contains(input.Name);

    private void Read()
    {
        foreach (Input input in _isRead ? [] : call.Inputs.Drawn)
        {
            if (IsUsed(input) && input.Count > 0 && LawOf(input) is { HasQuantile: true } law
                && RarestCase(law) is > 0 and < 1 and double probability)
            {
                _rarest.Add((input, probability));
            }
        }

        _isRead = true;
    }
}
