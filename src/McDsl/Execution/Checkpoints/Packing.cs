using System.IO.Compression;
using System.Runtime.InteropServices;
using static System.FormattableString;

namespace McDsl.Execution;

/// <summary>
/// Keeps bytes, and doubles as their exact little-endian bytes, in a zlib stream, since many summaries are mostly
/// zeros. A stream can inflate a thousandfold, so a reader says how much it expects.
/// </summary>
internal static class Packing
{
    private const int ChunkBytes = 1 << 16;

    public static byte[] Pack(ReadOnlySpan<double> values) => Pack(MemoryMarshal.AsBytes(values));

    public static byte[] Pack(ReadOnlySpan<byte> bytes)
    {
        using var packed = new MemoryStream();
        using (var zlib = new ZLibStream(packed, CompressionLevel.Fastest))
        {
            zlib.Write(bytes);
        }

        return packed.ToArray();
    }

    /// <exception cref="InvalidDataException">It is not a stream of so many doubles.</exception>
    public static double[] Unpack(byte[] packed, int count)
    {
        double[] values = new double[count];
        Span<byte> bytes = MemoryMarshal.AsBytes(values.AsSpan());
        using ZLibStream zlib = Inflate(packed);
        return zlib.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false) == bytes.Length && zlib.ReadByte() < 0
            ? values
            : throw new InvalidDataException(Invariant($"It does not hold the {count:N0} numbers that the run has."));
    }

    /// <summary>Counts the bytes without keeping them, and stops once they are beyond a limit.</summary>
    /// <exception cref="InvalidDataException">It is not a zlib stream.</exception>
    public static long Measure(byte[] packed, long most)
    {
        using ZLibStream zlib = Inflate(packed);
        byte[] chunk = new byte[ChunkBytes];
        long length = 0;
        for (int read; length <= most && (read = zlib.Read(chunk)) > 0;)
        {
            length += read;
        }

        return length;
    }

    public static ZLibStream Inflate(byte[] packed) => new(new MemoryStream(packed), CompressionMode.Decompress);
}
