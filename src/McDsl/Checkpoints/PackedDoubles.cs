using System.IO.Compression;
using System.Runtime.InteropServices;

namespace McDsl.Checkpoints;

/// <summary>
/// Doubles as their exact little-endian bytes, in a zlib stream, since many summaries are mostly zeros.
/// </summary>
internal static class PackedDoubles
{
    public static byte[] Pack(ReadOnlySpan<double> values)
    {
        using var packed = new MemoryStream();
        using (var zlib = new ZLibStream(packed, CompressionLevel.Fastest))
        {
            zlib.Write(MemoryMarshal.AsBytes(values));
        }

        return packed.ToArray();
    }

    public static double[] Unpack(byte[] packed)
    {
        using var bytes = new MemoryStream();
        using var zlib = new ZLibStream(new MemoryStream(packed), CompressionMode.Decompress);
        zlib.CopyTo(bytes);
        return MemoryMarshal.Cast<byte, double>(bytes.GetBuffer().AsSpan(0, (int)bytes.Length)).ToArray();
    }
}
