using McDsl.Numerics;

namespace McDsl.Benchmarks;

/// <summary>The base of benchmarks that fill a column from a random stream.</summary>
public abstract class StreamBenchmarks
{
    private protected const int Length = 1024;

    private RandomStream _stream;

    private protected StreamBenchmarks() => _stream.Seed(StreamKey.Of(0, "X"), 0);

    private protected ref RandomStream Stream => ref _stream;
}
