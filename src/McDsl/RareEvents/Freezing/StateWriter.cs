using McDsl.Model;

namespace McDsl.RareEvents;

/// <summary>Lays a search's outcome out as doubles, for a <see cref="StateReader"/>.</summary>
internal sealed class StateWriter
{
    private readonly List<double> _values = [];
    private readonly Dictionary<object, int> _shared = new(ReferenceEqualityComparer.Instance);

    public void Add(params ReadOnlySpan<double> values) => _values.AddRange(values);

    /// <summary>Writes the number of values, and then the values.</summary>
    public void AddCounted(ReadOnlySpan<double> values)
    {
        Add(values.Length);
        Add(values);
    }

    /// <summary>Writes the number of items, and then each.</summary>
    public void AddList<T>(IReadOnlyCollection<T> items, Action<T> write)
    {
        Add(items.Count);
        foreach (T item in items)
        {
            write(item);
        }
    }

    public void AddTerms(ColumnMixer.Term[] terms) => AddList(terms, term => Add(term.Column, term.Factor));

    /// <summary>Writes an object's number, counting from 0 as they first appear, and the first time its data.</summary>
    public void AddShared(object item, Action<StateWriter> write)
    {
        bool isNew = _shared.TryAdd(item, _shared.Count);
        Add(_shared[item]);
        if (isNew)
        {
            write(this);
        }
    }

    public double[] ToArray() => [.. _values];
}
