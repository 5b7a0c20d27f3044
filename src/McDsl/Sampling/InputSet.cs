using System.Runtime.InteropServices;
using McDsl.Runtime;

namespace McDsl.Sampling;

/// <summary>The inputs of one run, and the columns of a batch that they take.</summary>
internal sealed class InputSet
{
    private readonly List<Input> _declared = [];
    private readonly List<Input> _drawn = [];

    /// <summary>The number of inputs that the model has.</summary>
    public int Count { get; private set; }

    /// <summary>The inputs that have columns, in the order of those.</summary>
    public ReadOnlySpan<Input> Drawn => CollectionsMarshal.AsSpan(_drawn);

    public int Columns { get; private set; }

    public bool IsBiased { get; private set; }

    public bool IsIntegrated { get; private set; }

    public bool MissesSupport { get; private set; }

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

    /// <summary>
    /// Gives columns to the inputs that the kernel reads, in its order, and then to those that only the weight needs.
    /// Biasing an input that nothing reads would only add noise, so it is dropped.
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
    }

    public void Clear()
    {
        for (int i = 0; i < Count; i++)
        {
            _declared[i].Release();
        }

        _drawn.Clear();
        (Count, Columns, IsBiased, IsIntegrated, MissesSupport) = (0, 0, false, false, false);
    }

    private void Draw(Input input, long seed)
    {
        if (input.IsDrawn)
        {
            return;
        }

        if (input.Count > Input.MostElements - Columns)
        {
            throw new ArgumentException(
                $"With {input.Name}, a sample has more than {Input.MostElements} random values.", input.Name);
        }

        input.FirstColumn = Columns;
        input.Key = StreamKey.Of(seed, input.Name);
        _drawn.Add(input);
        Columns += input.Count;
        IsBiased |= input.IsBiased;
        IsIntegrated |= input.IsIntegrated;
        MissesSupport |= input.MissesSupport;
    }
}
