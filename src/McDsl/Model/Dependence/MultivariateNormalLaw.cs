using McDsl.Distributions;
using McDsl.Numerics;
using static System.FormattableString;

namespace McDsl.Model;

/// <summary>
/// An array input X = μ + S L z, for standard deviations S and a correlation matrix L Lᵀ. Shifting and scaling X is
/// shifting and scaling z, whose density gives the weight.
/// </summary>
internal sealed class MultivariateNormalLaw : JointLaw
{
    public const int MostElements = 10_000;

    private const string Name = "MultivariateNormal";
    private const double MostAsymmetry = 1e-9;

    private readonly PivotedCholesky _factor = new();
    private readonly ColumnMixer _mixer = new();
    private Input _input = null!;
    private double[] _means = [], _deviations = [], _moves = [];
    private double[,] _covariances = new double[0, 0];
    private double _logVolume;

    public int Count => _means.Length;

    public void Set(Input input, double[]? means, string meansName, double[,]? covariances, string name)
    {
        _input = input;
        if (means is not { Length: > 0 and <= MostElements })
        {
            throw Refuse(
                meansName, Invariant($"must hold from 1 to {MostElements} means, but it has {means?.Length ?? 0}"));
        }

        if (covariances is null || covariances.GetLength(0) != means.Length || covariances.GetLength(1) != means.Length)
        {
            string shape = covariances is null ? "null"
                : Invariant($"{covariances.GetLength(0)} by {covariances.GetLength(1)}");
            throw Refuse(
                name, Invariant($"must be {means.Length} by {means.Length} to match {meansName}, but it is {shape}"));
        }

        if (Array.FindIndex(means, mean => !double.IsFinite(mean)) is >= 0 and int bad)
        {
            throw Refuse(meansName, Invariant($"must be finite, but [{bad}] is {means[bad]}"));
        }

        if (Count != means.Length)
        {
            (_means, _deviations, _moves) =
                (new double[means.Length], new double[means.Length], new double[means.Length]);
            _covariances = new double[0, 0];
        }

        means.CopyTo(_means, 0);
        if (!IsFactored(covariances))
        {
            _covariances = new double[0, 0];
            Factor(covariances, name);
            _covariances = (double[,])covariances.Clone();
        }
    }

    public override void Prepare()
    {
        // The last row comes first, since each overwrites a normal value that only later rows need.
        _mixer.Clear();
        for (int row = Count - 1; row >= 0; row--)
        {
            AmbientCancellation.ThrowIfRequested();
            int element = _factor.Order[row];
            _mixer.BeginStep(_input.FirstColumn + element, _means[element]);
            for (int k = 0; k <= row && k < _factor.Rank; k++)
            {
                _mixer.AddTerm(_input.FirstColumn + _factor.Order[k], _deviations[element] * _factor.Lower(row, k));
            }
        }

        if (_input.IsBiased)
        {
            FindMoves();
        }

        if (_input.IsIntegrated)
        {
            FindVolume();
        }
    }

    public override void Apply(Batch batch, Span<double> logWeights, Span<double> logVolumes)
    {
        for (int k = 0; k < _factor.Rank && (_input.IsBiased || _input.IsIntegrated); k++)
        {
            Span<double> z = batch.Column(_input.FirstColumn + _factor.Order[k]);
            if (_input.IsBiased)
            {
                _input.Reweight(z, _moves[k], logWeights);
            }

            if (_input.IsIntegrated)
            {
                _input.Law.AddLogDensity(z, -1, logVolumes);
            }
        }

        if (_input.IsIntegrated)
        {
            Columns.Affine(logVolumes, _logVolume, 1);
        }

        _mixer.Apply(batch);
    }

    private static ArgumentException Refuse(string member, string fault) => new($"{Name}: {member} {fault}.", member);

    private bool IsFactored(double[,] covariances)
    {
        bool same = _covariances.Length == covariances.Length;
        for (int i = 0; same && i < Count; i++)
        {
            for (int j = 0; j < Count; j++)
            {
                same &= _covariances[i, j] == covariances[i, j];
            }
        }

        return same;
    }

    // Working on correlations makes the tolerances hold whatever the elements' units are.
    private void Factor(double[,] covariances, string name)
    {
        // The user's matrix, the copy that shows whether it has changed, and the factor.
        double bytes = 3.0 * sizeof(double) * Count * Count;
        if (MemoryLimit.Fits(bytes) < 1)
        {
            throw Refuse(
                name, Invariant($"is {Count} by {Count}, and factoring it needs {MemoryLimit.Describe(bytes)}"));
        }

        _factor.Reset(Count);
        for (int i = 0; i < Count; i++)
        {
            AmbientCancellation.ThrowIfRequested();
            _deviations[i] = covariances[i, i] is >= 0 and <= double.MaxValue
                ? Math.Sqrt(covariances[i, i])
                : throw Refuse(
                    name, Invariant($"is not positive semi-definite: the variance [{i}, {i}] is {covariances[i, i]}"));
            for (int j = 0; j <= i; j++)
            {
                _factor[i, j] = Correlation(covariances, i, j, name);
            }
        }

        if (_factor.Factor(cancellation: AmbientCancellation.Token) is >= 0 and int culprit)
        {
            throw Refuse(name, "is indefinite, not positive semi-definite:"
                + Invariant($" the covariances of element {culprit} contradict the others"));
        }
    }

    private double Correlation(double[,] covariances, int i, int j, string name)
    {
        (double lower, double upper, double scale) =
            (covariances[i, j], covariances[j, i], _deviations[i] * _deviations[j]);
        string? fault = !double.IsFinite(lower) || !double.IsFinite(upper) ? "must be finite"
            : Math.Abs(lower - upper) > MostAsymmetry * scale ? "is not symmetric"
            : Math.Abs(lower) > (1 + 1e-8) * scale
                ? "is indefinite, not positive semi-definite, as a correlation is beyond 1"
            : null;
        return fault is not null
            ? throw Refuse(name, Invariant($"{fault}: [{j}, {i}] is {upper} and [{i}, {j}] is {lower}"))
            : scale == 0 ? 0 : ((lower / scale) + (upper / scale)) / 2;
    }

    /// <summary>Solves S L d = the move of the mean. A singular law can move only within its own subspace.</summary>
    private void FindMoves()
    {
        for (int row = 0; row < Count; row++)
        {
            int element = _factor.Order[row];
            double left = _input.OffsetOf(element) + ((_input.Factor - 1) * _means[element]);
            double size = Math.Abs(left) + _deviations[element] + (1e-6 * Math.Abs(_means[element]));
            for (int k = 0; k < row && k < _factor.Rank; k++)
            {
                left -= _deviations[element] * _factor.Lower(row, k) * _moves[k];
            }

            if (row < _factor.Rank)
            {
                _moves[row] = left / (_deviations[element] * _factor.Lower(row, row));
            }
            else if (Math.Abs(left) > 1e-8 * size)
            {
                throw Refuse(_input.Name, Invariant(
                    $"has a singular covariance, and this biasing moves element {element} to where it has no density"));
            }
        }
    }

    private void FindVolume()
    {
        if (_factor.Rank < Count)
        {
            throw Refuse(_input.Name, "has a singular covariance, so it has no density for [Integral] to divide by");
        }

        _logVolume = 0;
        for (int row = 0; row < Count; row++)
        {
            _logVolume += ScalarMath.Log(_deviations[_factor.Order[row]] * _factor.Lower(row, row));
        }
    }
}
