using System.Runtime.InteropServices;
using McDsl.Numerics;
using McDsl.Runtime;

namespace McDsl.Model;

/// <summary>The inputs of one run, and the columns of a batch that they take.</summary>
internal sealed class InputSet
{
    private readonly List<Input> _declared = [];
    private readonly List<Input> _drawn = [];
    private readonly List<JointLaw> _joints = [];
    private readonly List<MultivariateNormalLaw> _multivariates = [];
    private int _multivariatesUsed;

    /// <summary>The number of inputs that the model has.</summary>
    public int Count { get; private set; }

    /// <summary>The inputs that have columns, in the order of those.</summary>
    public ReadOnlySpan<Input> Drawn => CollectionsMarshal.AsSpan(_drawn);

    /// <summary>What ties together the inputs that have columns.</summary>
    public ReadOnlySpan<JointLaw> Joints => CollectionsMarshal.AsSpan(_joints);

    public GaussianCopula Copula { get; } = new();

    /// <summary>For random choices that belong to no one input.</summary>
    public StreamKey Key { get; private set; }

    public int Columns { get; private set; }

    /// <summary>Columns of working space, which follow the inputs' own.</summary>
    public int SpareColumns => _joints.Contains(Copula) ? Copula.SpareColumns : 0;

    public bool IsBiased { get; private set; }

    public bool IsIntegrated { get; private set; }

    public bool MissesSupport { get; private set; }

    /// <summary>Whether a law has values beyond the range of a double, which are drawn as the greatest one.</summary>
    public bool ExceedsRange { get; private set; }

    public Input this[int index] => _declared[index];

    public Input this[string name]
    {
        get
        {
            for (int i = 0; i < Count; i++)
            {
                if (_declared[i].Name == name)
                {
                    return _declared[i];
                }
            }

            throw new ArgumentException($"The model has no input named {name}.", nameof(name));
        }
    }

    public Input Add(string name, Distribution law, InputKind kind)
    {
        if (Count == _declared.Count)
        {
            _declared.Add(new Input());
        }

        Input input = _declared[Count++];
        input.Reset(name, law, kind);
        return input;
    }

    public void AddMultivariate(string name, double[]? means, string meansName, double[,]? covariances, string member)
    {
        if (_multivariatesUsed == _multivariates.Count)
        {
            _multivariates.Add(new MultivariateNormalLaw());
        }

        MultivariateNormalLaw law = _multivariates[_multivariatesUsed++];
        Input input = Add(name, Input.StandardNormal, InputKind.Real);
        law.Set(input, means, meansName, covariances, member);
        input.MakeArray(law.Count);
        input.Joint = law;
    }

    /// <summary>
    /// Gives columns to the inputs that the kernel reads, in its order, and then to those that only the weight or a
    /// correlation needs. Biasing an input that nothing reads would only add noise, so it is dropped.
    /// </summary>
    public void Arrange(string[] reads, bool drawAll, long seed)
    {
        foreach (string name in reads)
        {
            Draw(this[name], seed);
        }

        for (int i = 0; i < Count; i++)
        {
            if (drawAll || _declared[i].IsIntegrated)
            {
                Draw(_declared[i], seed);
            }
        }

        Key = StreamKey.Of(seed, "");
        Copula.Validate();
        while (Copula.NextToDraw() is { } partner)
        {
            Draw(partner, seed);
        }

        foreach (Input input in _drawn)
        {
            if (input.Joint is { } joint && !_joints.Contains(joint))
            {
                _joints.Add(joint);
                joint.Prepare();
            }
        }

        // Before a design makes its own tables for so many columns.
        new BatchSize(this, carriedColumns: 0).RequireMemory();
    }

    /// <summary>See <see cref="Input.ReplayFirstRelease"/>.</summary>
    public void ReplayFirstRelease()
    {
        for (int i = 0; i < Count; i++)
        {
            _declared[i].ReplayFirstRelease();
        }
    }

    public void Clear()
    {
        for (int i = 0; i < Count; i++)
        {
            _declared[i].Release();
        }

        _drawn.Clear();
        _joints.Clear();
        Copula.Clear();
        _multivariatesUsed = 0;
        (Count, Columns, IsBiased, IsIntegrated, MissesSupport, ExceedsRange) = (0, 0, false, false, false, false);
    }

    private void Draw(Input input, long seed)
    {
        if (input.IsDrawn)
        {
            return;
        }

        if (input.Count > Limits.MostElements - Columns)
        {
            throw new ArgumentException(
                $"With {input.Name}, a sample has more than {Limits.MostElements} random values.", input.Name);
        }

        ExceedsRange |= input.CheckRange();
        input.FirstColumn = Columns;
        input.Key = StreamKey.Of(seed, input.Name);
        _drawn.Add(input);
        Columns += input.Count;
        IsBiased |= input.IsBiased;
        IsIntegrated |= input.IsIntegrated;
        MissesSupport |= input.MissesSupport;
    }
}
