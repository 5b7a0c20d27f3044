using System.Runtime.InteropServices;
using System.Security.Cryptography;

namespace McDsl.Checkpoints;

/// <summary>Builds the first 64 bits of a SHA-256 hash, which is the same in every process.</summary>
internal sealed class Digest : IDisposable
{
    private readonly IncrementalHash _hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);

    public void Add(ReadOnlySpan<byte> bytes) => _hash.AppendData(bytes);

    public void Add(params ReadOnlySpan<long> numbers) => Add(MemoryMarshal.AsBytes(numbers));

    public void Add(ReadOnlySpan<double> numbers)
    {
        foreach (double number in numbers)
        {
            // Processors differ in the bits of a NaN.
            Add(double.IsNaN(number) ? -1 : BitConverter.DoubleToInt64Bits(number));
        }
    }

    public void Add(string text)
    {
        Add(text.Length);
        Add(MemoryMarshal.AsBytes(text.AsSpan()));
    }

    public string Finish() => Convert.ToHexStringLower(_hash.GetHashAndReset(), 0, sizeof(long));

    public void Dispose() => _hash.Dispose();
}
