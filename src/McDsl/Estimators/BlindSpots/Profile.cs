using System.Runtime.InteropServices;
using McDsl.Numerics;

namespace McDsl.Estimators;

/// <summary>The integrand along one coordinate of the unit cube, taken as linear between the levels tried.</summary>
internal sealed class Profile
{
    private readonly List<Node> _nodes = [];

    public ReadOnlySpan<Node> Nodes => CollectionsMarshal.AsSpan(_nodes);

    /// <summary>From its least value to its greatest.</summary>
    public double Range
    {
        get
        {
            (double least, double greatest) = (double.PositiveInfinity, double.NegativeInfinity);
            foreach (Node node in Nodes)
            {
                (least, greatest) = (double.MinNative(least, node.Term), double.MaxNative(greatest, node.Term));
            }

            return greatest - least;
        }
    }

    public void Clear() => _nodes.Clear();

    /// <summary>Adds a level, unless the model gives nothing there that a sample could count.</summary>
    public void Add(double level, double term)
    {
        if (double.IsFinite(term))
        {
            _nodes.Add(new(level, term));
        }
    }

    /// <summary>Puts the levels in order, after some were added.</summary>
    public void Sort() => CollectionsMarshal.AsSpan(_nodes).Sort();

    /// <summary>Cuts off each tail that holds no surprise. Its nodes are those of <see cref="Levels"/>.</summary>
    /// <param name="rung">The first that the samples may have missed, from the quartile outward.</param>
    /// <param name="power">Of the integrand, whose tail is tame if that of the output itself is.</param>
    public void DropTameTails(int rung, int power)
    {
        if (_nodes.Count != 2 * Levels.Rungs || rung >= Levels.Rungs)
        {
            return;
        }

        // The two rungs before it set the pace.
        int kept = Math.Max(rung, 2), dropped = Levels.Rungs - kept;
        double growth = ScalarMath.Pow(Levels.MostTameGrowth, power);
        bool isLowerTame = IsTame(dropped - 1, -1, growth), isUpperTame = IsTame(Levels.Rungs + kept, 1, growth);
        _nodes.RemoveRange(Levels.Rungs + kept, isUpperTame ? dropped : 0);
        _nodes.RemoveRange(0, isLowerTame ? dropped : 0);
    }

    /// <summary>
    /// Reports each piece against the mean of its stratum, since a design leaves only that difference to chance.
    /// </summary>
    /// <param name="strata">Of equal probability, each of which gets its share of the samples.</param>
    /// <param name="copies">How many columns this one stands for.</param>
    /// <param name="shortfall">What takes the pieces.</param>
    public void Report(long strata, double copies, Shortfall shortfall)
    {
        // Strata without a node are too smooth to matter.
        for (int first = 0, end; first < _nodes.Count; first = end)
        {
            double stratum = Math.Floor(_nodes[first].Level * strata);
            (double from, double to) = (stratum / strata, (stratum + 1) / strata);
            for (end = first + 1; end < _nodes.Count && _nodes[end].Level < to;)
            {
                end++;
            }

            double mean = 0;
            for (int piece = first; piece <= end; piece++)
            {
                (double width, double term) = Piece(piece, from, to);
                mean += width * strata * term;
            }

            for (int piece = first; piece <= end; piece++)
            {
                (double width, double term) = Piece(piece, from, to);
                shortfall.Add(copies * width, term - mean, isRare: stratum == 0 || stratum == strata - 1);
            }
        }
    }

    private bool IsTame(int first, int outward, double growth)
    {
        double Rise(int node) => Math.Abs(_nodes[node].Term - _nodes[node - outward].Term);
        double allowed = Rise(first - outward);
        for (int node = first; node >= 0 && node < _nodes.Count; node += outward)
        {
            if (Rise(node) > (allowed *= growth))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>The width and the mean of the part within some levels of the piece that ends at a node.</summary>
    private (double Width, double Term) Piece(int index, double from, double to)
    {
        Node left = index > 0 ? _nodes[index - 1] : _nodes[0] with { Level = 0 };
        Node right = index < _nodes.Count ? _nodes[index] : _nodes[^1] with { Level = 1 };
        (from, to) = (Math.Max(from, left.Level), Math.Min(to, right.Level));
        double share = (((from + to) / 2) - left.Level) / (right.Level - left.Level);
        return to > from ? (to - from, left.Term + (share * (right.Term - left.Term))) : default;
    }

    public readonly record struct Node(double Level, double Term) : IComparable<Node>
    {
        public int CompareTo(Node other) => Level.CompareTo(other.Level);
    }
}
