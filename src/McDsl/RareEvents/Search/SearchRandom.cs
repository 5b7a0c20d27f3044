using System.Runtime.CompilerServices;
using McDsl.Numerics;

namespace McDsl.RareEvents;

/// <summary>The search's random numbers, one at a time.</summary>
internal sealed class SearchRandom
{
    private const int Buffered = 256;

    private readonly double[] _uniforms = new double[Buffered];
    private readonly double[] _normals = new double[Buffered];
    private RandomStream _stream;
    private int _uniformsLeft;
    private int _normalsLeft;

    public SearchRandom(StreamKey key) => _stream.Seed(key, 0);

    [MethodImpl(Lanes.Inline)]
    public double Uniform()
    {
        if (_uniformsLeft == 0)
        {
            _stream.NextUniform(_uniforms);
            _uniformsLeft = Buffered;
        }

        return _uniforms[--_uniformsLeft];
    }

    [MethodImpl(Lanes.Inline)]
    public double Normal()
    {
        if (_normalsLeft == 0)
        {
            _stream.NextNormal(_normals);
            _normalsLeft = Buffered;
        }

        return _normals[--_normalsLeft];
    }

    public int Below(int bound) => Math.Min(bound - 1, (int)(Uniform() * bound));

    [MethodImpl(Lanes.Hot)]
    public double[] Normals(int count, double deviation = 1)
    {
        double[] values = new double[count];
        foreach (ref double value in values.AsSpan())
        {
            value = deviation * Normal();
        }

        return values;
    }
}
