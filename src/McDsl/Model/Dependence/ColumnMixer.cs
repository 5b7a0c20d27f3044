using System.Runtime.InteropServices;
using McDsl.Numerics;

namespace McDsl.Model;

/// <summary>
/// A list of steps that each overwrite a column of a batch with a constant plus multiples of some columns.
/// </summary>
internal sealed class ColumnMixer
{
    private readonly List<(int Target, double Constant, int FirstTerm)> _steps = [];
    private readonly List<Term> _terms = [];

    public void Clear()
    {
        _steps.Clear();
        _terms.Clear();
    }

    public void BeginStep(int target, double constant = 0) => _steps.Add((target, constant, _terms.Count));

    public void AddTerm(int column, double factor)
    {
        if (factor != 0)
        {
            _terms.Add(new(column, factor));
        }
    }

    public void Apply(Batch batch)
    {
        for (int i = 0; i < _steps.Count; i++)
        {
            batch.Cancellation.ThrowIfCancellationRequested();
            (int target, double constant, int first) = _steps[i];
            int end = i + 1 < _steps.Count ? _steps[i + 1].FirstTerm : _terms.Count;
            ReadOnlySpan<Term> terms = CollectionsMarshal.AsSpan(_terms)[first..end];
            if (Lanes.Wide)
            {
                Vector512Mixer.Mix(ref batch.Origin, batch.Stride, constant, terms, batch.Column(target));
            }
            else
            {
                VectorMixer.Mix(ref batch.Origin, batch.Stride, constant, terms, batch.Column(target));
            }
        }
    }

    public readonly record struct Term(int Column, double Factor);
}
