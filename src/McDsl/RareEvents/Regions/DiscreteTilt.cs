using McDsl.Distributions;
using McDsl.Model;
using McDsl.Numerics;
using McDsl.Runtime;

namespace McDsl.RareEvents;

/// <summary>
/// Describes a region that discrete inputs govern, where there is no gradient and a normal density would vary within
/// atoms to no purpose. It takes the margin to be linear in the inputs' own values, and tilts each input's law
/// exponentially until the margin's mean is 0 (Siegmund, 1976).
/// </summary>
internal sealed class DiscreteTilt
{
    private const int Bisections = 50;

    // Of each input's own law, kept in its tilt in case the margin is not linear.
    private const double Untilted = 0.01;

    // The tilt is bisected to this share of itself, from one so steep that the widest law sits at its extreme.
    private const double Tolerance = 1e-3;
    private const double SteepestTilt = 2000;

    private readonly Distribution[] _laws;
    private readonly HashSet<int> _switches;
    private readonly Dictionary<Distribution, Atoms> _atoms = new(ReferenceEqualityComparer.Instance);

    /// <param name="inputs">The model's.</param>
    /// <param name="switches">The coordinates to leave alone.</param>
    public DiscreteTilt(InputSet inputs, int[] switches)
    {
        _switches = [.. switches];
        _laws = new Distribution[inputs.Columns];
        foreach (Input input in inputs.Drawn)
        {
            Array.Fill(_laws, input.Source, input.FirstColumn, input.Count);
        }
    }

    public bool IsDiscrete(int column) =>
        _laws[column] is { IsDiscrete: true, HasQuantile: true } && !_switches.Contains(column);

    /// <param name="margin">The mode's.</param>
    /// <param name="point">With its margin.</param>
    /// <param name="support">The coordinates that matter there. A discrete one may also matter at its median.</param>
    public Region? From(ModeMargin margin, Point point, int[] support)
    {
        int[] columns =
        [
            .. Enumerable.Range(0, _laws.Length)
                .Where(column => IsDiscrete(column) || (_laws[column].HasQuantile && support.Contains(column)))
                .Except(_switches),
        ];
        double[] others = Array.ConvertAll(columns, column => AtomsOf(column).OtherThan(point.Z[column]));
        if (margin.At(columns.Length, i => Vectors.Moved(point.Z, columns[i], others[i] - point.Z[columns[i]]))
            is not { } moved)
        {
            return null;
        }

        // How far the margin falls from the point's, in each bin of each coordinate.
        List<(int Column, double[] Falls)> terms = [];
        for (int i = 0; i < columns.Length; i++)
        {
            Atoms atoms = AtomsOf(columns[i]);
            double value = atoms.ValueAt(point.Z[columns[i]]);
            double slope = (point.Margin - moved[i]) / (atoms.ValueAt(others[i]) - value);
            if (slope != 0 && double.IsFinite(slope) && moved[i] < Margins.Far)
            {
                terms.Add((columns[i], Array.ConvertAll(atoms.Values, other => slope * (other - value))));
            }
        }

        return terms.Count > 0 ? Tilted(margin.Mode, terms, point.Margin) : null;
    }

    private Region? Tilted(int mode, List<(int Column, double[] Falls)> terms, double needed)
    {
        double[][] ChancesAt(double tilt) => [.. terms.Select(term => AtomsOf(term.Column).Tilted(term.Falls, tilt))];
        double Mean(double tilt) => ChancesAt(tilt).Select((chances, i) => Vectors.Dot(chances, terms[i].Falls)).Sum();
        double widest = terms.Max(term => term.Falls.Max() - term.Falls.Min());
        (double low, double high) = (0, SteepestTilt / widest);
        if (!(Mean(low) < needed && Mean(high) > needed))
        {
            return null;
        }

        for (int i = 0; i < Bisections && high - low > Tolerance * high; i++)
        {
            double middle = (low + high) / 2;
            (low, high) = Mean(middle) < needed ? (middle, high) : (low, middle);
        }

        var marginals = new ProductComponent.Marginal[_laws.Length];
        Array.Fill(marginals, new(Bins.Even, Bins.Even.Masses));
        double[] shift = new double[_laws.Length];
        double entropy = 0;
        foreach ((double[] chances, (int column, _)) in ChancesAt(high).Zip(terms))
        {
            Atoms atoms = AtomsOf(column);
            Vectors.AddTo(chances, Untilted, atoms.Bins.Masses);
            marginals[column] = new(atoms.Bins, chances);
            entropy += Vectors.Dot(chances, marginals[column].LogRatios);
            shift[column] = Vectors.Dot(chances, atoms.Scores);
        }

        double length = Vectors.Length(shift), distance = Math.Sqrt(2 * Math.Max(0, entropy));
        int[] columns = [.. terms.Select(term => term.Column)];
        return length > 0
            ? new(mode, columns, Vectors.Scaled(shift, 1 / length), distance, new ProductComponent(marginals),
                StandardNormal.Survival(distance))
            : null;
    }

    private Atoms AtomsOf(int column) =>
        _atoms.GetValueOrDefault(_laws[column]) ?? (_atoms[_laws[column]] = new(_laws[column]));

    /// <summary>A law's bins, with a score and a value from the middle of each.</summary>
    private sealed class Atoms
    {
        public Atoms(Distribution law)
        {
            Bins = Bins.For(law);
            Scores = [.. Bins.Masses.Select((_, bin) => StandardNormal.FromTail(Bins.TailAt(bin, 0.5)))];
            double[] values = new double[Lanes.RoundUp(Scores.Length)];
            Scores.CopyTo(values, 0);
            law.FromNormals(values);
            Values = values[..Scores.Length];
        }

        public Bins Bins { get; }

        public double[] Scores { get; }

        public double[] Values { get; }

        public double ValueAt(double score) => Values[Bins.Of(score)];

        /// <summary>The score of another bin, well up from the median if that is another, or else down.</summary>
        public double OtherThan(double score)
        {
            const double Reach = 2;
            int bin = Bins.Of(score), above = Math.Min(Scores.Length - 1, Math.Max(Bins.Of(Reach), Bins.Of(0) + 1));
            return Scores[Math.Abs(Scores[above] - Scores[bin]) > 1 ? above
                : Math.Max(0, Math.Min(Bins.Of(0), bin - 1))];
        }

        /// <summary>The bins' probabilities, each times exp(tilt × fall).</summary>
        public double[] Tilted(double[] falls, double tilt)
        {
            double most = falls.Max();
            double[] chances = new double[Lanes.RoundUp(falls.Length)];
            for (int bin = 0; bin < falls.Length; bin++)
            {
                chances[bin] = Math.Max(tilt * (falls[bin] - most), -600);
            }

            Columns.Exp(chances);
            chances = [.. Bins.Masses.Select((mass, bin) => mass * chances[bin])];
            return Vectors.Scaled(chances, 1 / chances.Sum());
        }
    }
}
