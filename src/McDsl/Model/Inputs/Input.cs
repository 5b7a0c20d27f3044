using System.Runtime.CompilerServices;
using McDsl.Distributions;
using McDsl.Numerics;
using McDsl.Runtime;

namespace McDsl.Model;

/// <summary>
/// One input in one run: its law, and how it is drawn. A draw from <see cref="Proposal"/> is multiplied by
/// <see cref="Factor"/> and moved by <see cref="OffsetOf"/>.
/// </summary>
internal sealed class Input
{
    public static readonly Distribution StandardNormal = Distribution.Normal(0, 1);

    private readonly List<double> _elementOffsets = [];
    private double _offset;

    public string Name { get; private set; } = "";

    /// <summary>For a multivariate normal, the law of each z behind it.</summary>
    public Distribution Law { get; private set; } = null!;

    /// <summary>The law that <c>[Bias]</c> names, or else its own.</summary>
    public Distribution Proposal { get; private set; } = null!;

    /// <summary>What ties it to other inputs, or its elements to each other.</summary>
    public JointLaw? Joint { get; set; }

    /// <summary>The law that a design draws its columns from.</summary>
    public Distribution Source => Joint is null ? Proposal : StandardNormal;

    /// <summary>The number of its strata, which is 1 unless it is stratified.</summary>
    public int Strata { get; set; }

    public InputKind Kind { get; private set; }

    public bool IsArray { get; private set; }

    public int Count { get; private set; }

    public double Factor { get; private set; }

    public bool IsBiased { get; private set; }

    public bool IsIntegrated { get; private set; }

    /// <summary>Its place in the batch, or -1 while nothing needs its values.</summary>
    public int FirstColumn { get; set; }

    public StreamKey Key { get; set; }

    public bool IsDrawn => FirstColumn >= 0;

    /// <summary>Whether some values of its law can never be drawn.</summary>
    public bool MissesSupport
    {
        get
        {
            for (int element = 0; IsBiased && element < Math.Max(1, _elementOffsets.Count); element++)
            {
                if (!Support.Covers(Proposal, Law, OffsetOf(element), Factor))
                {
                    return true;
                }
            }

            return false;
        }
    }

    public void Reset(string name, Distribution law, InputKind kind)
    {
        (Name, Law, Proposal, Kind, Joint, Strata) = (name, law, law, kind, null, 1);
        (IsArray, IsBiased, IsIntegrated) = (false, false, false);
        (Count, FirstColumn, Factor, _offset) = (1, -1, 1, 0);
        _elementOffsets.Clear();
        if (kind != InputKind.Real)
        {
            RequireFit();
        }
    }

    public void Release() => Law = Proposal = null!;

    /// <summary>Takes the laws that a checkpoint of release 0.1.0 was drawn from.</summary>
    public void ReplayFirstRelease()
    {
        Distribution law = Law.AsInFirstRelease();
        (Law, Proposal) = (law, Proposal == Law ? law : Proposal.AsInFirstRelease());
    }

    public double OffsetOf(int element) => _elementOffsets.Count == 0 ? _offset : _offset + _elementOffsets[element];

    public StreamKey KeyOf(int element) => IsArray ? Key.With(element) : Key;

    public string NameOf(int element) => IsArray ? FormattableString.Invariant($"{Name}[{element}]") : Name;

    public void MakeArray(Argument count) =>
        (IsArray, Count) = (true, count.Count(0, Limits.MostElements, Name, "Count"));

    public void Shift(Argument offset)
    {
        _offset += CheckOffset(offset);
        MarkBiased();
    }

    public void Shift(ReadOnlySpan<double> offsets, string member)
    {
        if (offsets.Length != Count)
        {
            throw new ArgumentException(
                $"Shift: {Name} has {Count} elements, but {member} has {offsets.Length} offsets.", member);
        }

        foreach (double offset in offsets)
        {
            _elementOffsets.Add(CheckOffset(new(offset, member)));
        }

        MarkBiased();
    }

    public void Scale(Argument factor, Argument about)
    {
        if (Law.IsDiscrete)
        {
            throw new ArgumentException(
                $"Scale: {Name} is discrete, so it cannot be scaled. Use [Bias] instead.", Name);
        }

        Factor = factor.Positive("Scale", "factor");
        _offset += about.Finite("Scale", "About") * (1 - Factor);
        MarkBiased();
    }

    public void Bias(Distribution proposal, string member)
    {
        if (proposal.IsDiscrete != Law.IsDiscrete)
        {
            throw new ArgumentException(
                $"Bias: {member} is {proposal} and {Name} is {Law}. Both must be discrete, or both continuous.",
                    member);
        }

        if (!proposal.HasDensity)
        {
            throw new ArgumentException($"Bias: {member} is {proposal}, which has no density to weight by.", member);
        }

        Proposal = proposal;
        MarkBiased();
    }

    public void Integrate()
    {
        RequireDensity("Integral");
        IsIntegrated = true;
    }

    /// <summary>Turns draws from the proposal into draws from the biasing density w, and adds log f − log w.</summary>
    public void Reweight(int element, Span<double> column, Span<double> logWeights) =>
        Reweight(column, OffsetOf(element), logWeights);

    [MethodImpl(Lanes.EachBlock)]
    public void Reweight(Span<double> column, double offset, Span<double> logWeights)
    {
        if (Proposal == Law && Law.TryAddLogRatio(column, offset, Factor, logWeights))
        {
            Columns.Affine(column, offset, Factor);
            return;
        }

        Proposal.AddLogDensity(column, -1, logWeights);
        Columns.Affine(column, offset, Factor);
        if (Factor != 1)
        {
            Columns.Affine(logWeights, ScalarMath.Log(Factor), 1);
        }

        Law.AddLogDensity(column, 1, logWeights);
    }

    /// <summary>Returns whether a run may draw a value that a double cannot hold.</summary>
    /// <exception cref="ArgumentException">It may, and the parameters look like a known mistake.</exception>
    public bool CheckRange() => Proposal == Law ? CheckRange(Law) : CheckRange(Law) | CheckRange(Proposal);

    public void RequireQuantile(Distribution law, string use)
    {
        if (!law.HasQuantile)
        {
            throw new ArgumentException(
                $"{use} needs a quantile function for {Name}, but {law} has none. Use plain sampling, or give the law"
                + " through Distribution.FromQuantile or Distribution.Empirical.",
                Name);
        }
    }

    private bool CheckRange(Distribution law) => law.MassBeyondRange > Limits.MostMassBeyondRange
        && (law.RangeMistake is { } mistake ? throw new ArgumentException($"{Name}: {mistake}", Name) : true);

    private double CheckOffset(Argument offset)
    {
        double value = offset.Finite("Shift", "offset");
        return Law.IsInteger && !double.IsInteger(value)
            ? throw offset.Refuse("Shift", "offset", $"a whole number, as {Name} is discrete")
            : value;
    }

    private void MarkBiased()
    {
        RequireDensity("Biasing");
        IsBiased = true;
    }

    private void RequireDensity(string use)
    {
        if (!Law.HasDensity)
        {
            throw new ArgumentException($"{use} needs the density of {Name}, but {Law} has none.", Name);
        }
    }

    // A draw is a double, so whole numbers are exact only up to 2^53.
    private void RequireFit()
    {
        (double least, double most, string type) = Kind switch
        {
            InputKind.Flag => (0, 1, "a bool"),
            InputKind.Whole32 => (int.MinValue, int.MaxValue, "an int"),
            _ => (-(double)(1L << 53), (double)(1L << 53), "a long"),
        };
        const double Negligible = 1e-18;
        bool fits = Law.IsInteger
            && (Law.Minimum >= least || Law.Cdf(Math.BitDecrement(least)) < Negligible)
            && (Law.Maximum <= most || Law.Survival(most) < Negligible);
        if (!fits)
        {
            throw new ArgumentException(
                $"{Name} is {type}, which cannot hold every value of {Law}. Give it a wider type.", Name);
        }
    }
}
