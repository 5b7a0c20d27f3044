using McDsl.Distributions;
using McDsl.Runtime;

namespace McDsl.Model;

/// <summary>
/// Correlates the normal scores of scalar inputs: y = L z, and each input is its law's quantile at its score. Biased
/// inputs are drawn first, from their biasing densities joined by the same copula, and the rest from their law given
/// those. So the others follow a biased input into its tail, and the weight is the ratio of the joint densities.
/// </summary>
internal sealed class GaussianCopula : JointLaw
{
    private const string Name = "Correlation";

    private static readonly Comparison<Input> DrawingOrder = (a, b) =>
        a.IsBiased != b.IsBiased ? (a.IsBiased ? -1 : 1)
        : a.Strata != b.Strata ? b.Strata - a.Strata
        : string.CompareOrdinal(a.Name, b.Name);

    private readonly List<(Input First, Input Second, double Coefficient)> _pairs = [];
    private readonly List<Input> _members = [];
    private readonly PivotedCholesky _factor = new();
    private readonly ColumnMixer _correlateBiased = new(), _decorrelateBiased = new(), _correlateRest = new();
    private int _biased;

    /// <summary>The pairs that have a coefficient other than 0.</summary>
    public List<(Input First, Input Second, double Coefficient)> Pairs => _pairs;

    public void Clear() => _pairs.Clear();

    public void Add(Input first, Input second, Argument coefficient)
    {
        if (coefficient.Within(-1, 1, Name, nameof(coefficient)) != 0)
        {
            first.RequireQuantile(first.Law, "[Correlation]");
            second.RequireQuantile(second.Law, "[Correlation]");
            _pairs.Add((first, second, coefficient.Value));
        }
    }

    /// <summary>
    /// Claims the inputs that are drawn together, and returns one that must get a column too, if any. An integral does
    /// not depend on the law of what it is over, so such inputs stay independent.
    /// </summary>
    public Input? NextToDraw()
    {
        foreach ((Input first, Input second, _) in _pairs)
        {
            if ((first.IsDrawn || second.IsDrawn) && !first.IsIntegrated && !second.IsIntegrated)
            {
                first.Joint = second.Joint = this;
                if (first.IsDrawn != second.IsDrawn)
                {
                    return first.IsDrawn ? second : first;
                }
            }
        }

        return null;
    }

    /// <summary>Checks all the coefficients, whichever inputs this run draws.</summary>
    public void Validate() => Factor(all: true);

    public override void Prepare()
    {
        Factor(all: false);
        _correlateBiased.Clear();
        _decorrelateBiased.Clear();
        _correlateRest.Clear();
        for (int row = _members.Count - 1; row >= 0; row--)
        {
            ColumnMixer mixer = row < _biased ? _correlateBiased : _correlateRest;
            mixer.BeginStep(At(row).FirstColumn);
            for (int k = 0; k <= row && k < _factor.Rank; k++)
            {
                mixer.AddTerm(At(k).FirstColumn, _factor.Lower(row, k));
            }
        }

        for (int row = 0; row < _biased; row++)
        {
            if (row >= _factor.Rank || !At(row).IsBiased)
            {
                throw new ArgumentException(
                    $"{Name}: the biased inputs among {Names()} determine one another, so they have no joint density."
                    + " Bias fewer of them; the others follow.");
            }

            At(row).RequireQuantile(At(row).Proposal, "[Correlation]");
            _decorrelateBiased.BeginStep(At(row).FirstColumn);
            for (int k = 0; k <= row; k++)
            {
                _decorrelateBiased.AddTerm(
                    At(k).FirstColumn, (k == row ? 1 : -_factor.Lower(row, k)) / _factor.Lower(row, row));
            }
        }
    }

    public override void Apply(Batch batch, Span<double> logWeights, Span<double> logVolumes)
    {
        if (_biased > 0)
        {
            DrawBiased(batch, logWeights);
        }

        _correlateRest.Apply(batch);
        for (int row = 0; row < _members.Count; row++)
        {
            Span<double> column = batch.Column(At(row).FirstColumn);
            if (row < _biased)
            {
                batch.Column(batch.Inputs.Columns + row).CopyTo(column);
            }
            else
            {
                At(row).Law.FromNormals(column);
            }
        }
    }

    /// <summary>A spare column for each biased input holds its values while its own column holds its score.</summary>
    public int SpareColumns => _biased;

    /// <summary>Leaves in each biased input's column the z that would have given its value without biasing.</summary>
    private void DrawBiased(Batch batch, Span<double> logWeights)
    {
        // The copula's log density is that of z less that of y, up to a constant.
        AddNormalDensities(batch, -1, logWeights);
        _correlateBiased.Apply(batch);
        AddNormalDensities(batch, 1, logWeights);
        for (int row = 0; row < _biased; row++)
        {
            Input input = At(row);
            Span<double> scores = batch.Column(input.FirstColumn), values = batch.Column(batch.Inputs.Columns + row);
            scores.CopyTo(values);
            input.Proposal.FromNormals(values);
            if (input.Law.IsDiscrete)
            {
                PlaceWithinAtoms(input, values, scores);
            }

            input.Reweight(0, values, logWeights);
            if (!input.Law.IsDiscrete)
            {
                values.CopyTo(scores);
                input.Law.ToNormals(scores);
            }
        }

        AddNormalDensities(batch, -1, logWeights);
        _decorrelateBiased.Apply(batch);
        AddNormalDensities(batch, 1, logWeights);
    }

    /// <summary>
    /// An atom has a range of scores. A draw lies as far through its law's range as through its proposal's.
    /// </summary>
    private static void PlaceWithinAtoms(Input input, ReadOnlySpan<double> draws, Span<double> scores)
    {
        StandardNormal.ToTails(scores);
        for (int i = 0; i < scores.Length; i++)
        {
            Tails drawn = input.Proposal.TailsAt(draws[i]);
            double beyond = scores[i] > 0 ? drawn.Lower - scores[i] : -scores[i] - drawn.Upper;
            double value = draws[i] + input.OffsetOf(0);
            double above = Math.Clamp(beyond / input.Proposal.Density(draws[i]), 0, 1) * input.Law.Density(value);
            Tails tails = input.Law.TailsAt(value);
            scores[i] = Distribution.SignedTail(tails.Lower - above, tails.Upper + above);
        }

        StandardNormal.FromTails(scores);
    }

    // With one biased input the copula's terms cancel.
    private void AddNormalDensities(Batch batch, double sign, Span<double> logWeights)
    {
        for (int row = 0; row < _biased && _biased > 1; row++)
        {
            Input.StandardNormal.AddLogDensity(batch.Column(At(row).FirstColumn), sign, logWeights);
        }
    }

    private Input At(int row) => _members[_factor.Order[row]];

    private string Names() => string.Join(", ", _members.Select(member => member.Name));

    private void Factor(bool all)
    {
        _members.Clear();
        _biased = 0;
        foreach ((Input first, Input second, _) in _pairs)
        {
            Include(first, all);
            Include(second, all);
        }

        _members.Sort(DrawingOrder);
        _factor.Reset(_members.Count);
        foreach ((Input first, Input second, double coefficient) in _pairs)
        {
            if ((_members.IndexOf(first), _members.IndexOf(second)) is ( >= 0 and int i, >= 0 and int j))
            {
                _factor[i, j] = _factor[j, i] = coefficient;
            }
        }

        if (_factor.Factor(_biased, AmbientCancellation.Token) is >= 0 and int culprit)
        {
            string name = _members[culprit].Name;
            throw new ArgumentException(
                $"{Name}: the coefficients among {Names()} contradict one another at {name}: their matrix is not"
                + " positive semi-definite. A pair that has no [Correlation] has the coefficient 0.",
                name);
        }
    }

    private void Include(Input input, bool all)
    {
        if ((all || input.Joint == this) && !_members.Contains(input))
        {
            _members.Add(input);
            _biased += input.IsBiased ? 1 : 0;
        }
    }
}
