using McDsl.Model;
using McDsl.Numerics;

namespace McDsl.Designs;

/// <summary>What one thread knows of the series that it is in: how each column moves, and perhaps its draws.</summary>
internal sealed class MatchedSeries : IDesignState
{
    private AlignedBuffer _draws;
    private int _stride;

    /// <summary>Identifies the series; -1 if there is none.</summary>
    public long FirstBlock { get; set; } = -1;

    public bool KeepsDraws => _stride > 0;

    public MomentMove[] Moves { get; private set; } = [];

    public void Start(int columns, long length, bool keepsDraws)
    {
        FirstBlock = -1;
        if (Moves.Length < columns)
        {
            Moves = new MomentMove[columns];
        }

        _stride = keepsDraws ? Lanes.RoundUpToPairs((int)length) : 0;
        _draws.Rent(keepsDraws ? columns * _stride : Block.MostSamples);
    }

    /// <summary>A column's draws if they are kept, and otherwise room for one block.</summary>
    public Span<double> Draws(int column) => _draws.Span[(column * _stride)..];

    public void Release()
    {
        FirstBlock = -1;
        _draws.Return();
    }
}
