using McDsl.Model;

namespace McDsl.RareEvents;

/// <summary>
/// Reads what a <see cref="StateWriter"/> wrote. It throws <see cref="InvalidDataException"/> at anything else.
/// </summary>
internal sealed class StateReader(double[] values, int dimensions)
{
    private readonly List<object?> _shared = [];
    private int _next;

    public int Dimensions => dimensions;

    /// <summary>How many values are still to be read.</summary>
    public int Left => values.Length - _next;

    public static void Require(bool isValid)
    {
        if (!isValid)
        {
            throw new InvalidDataException("The values do not have the layout of a search's outcome.");
        }
    }

    public double Number()
    {
        Require(Left > 0);
        return values[_next++];
    }

    /// <summary>A whole number within inclusive bounds.</summary>
    public int Whole(int least, int most)
    {
        double value = Number();
        Require(value >= least && value <= most && double.IsInteger(value));
        return (int)value;
    }

    public bool Flag() => Whole(0, 1) == 1;

    public int Column() => Whole(0, dimensions - 1);

    public double[] Numbers(int count)
    {
        Require(count <= Left);
        return values[_next..(_next += count)];
    }

    /// <summary>A value for each column.</summary>
    public double[] Vector() => Numbers(dimensions);

    /// <summary>A sparse vector.</summary>
    public ColumnMixer.Term[] Terms() => List(() => new ColumnMixer.Term(Column(), Number()), 1, dimensions);

    public double[] Counted() => Numbers(Whole(0, Left));

    public T[] List<T>(Func<T> read, int least = 0, int most = int.MaxValue)
    {
        var items = new T[Whole(least, Math.Min(most, Left))];
        for (int i = 0; i < items.Length; i++)
        {
            items[i] = read();
        }

        return items;
    }

    public T Shared<T>(Func<StateReader, T> read)
        where T : class
    {
        int number = Whole(0, _shared.Count);
        if (number == _shared.Count)
        {
            // Its own data may hold shared objects, which are numbered after it.
            _shared.Add(null);
            _shared[number] = read(this);
        }

        Require(_shared[number] is T);
        return (T)_shared[number]!;
    }
}
