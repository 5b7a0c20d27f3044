using System.Runtime.InteropServices;
using System.Security.Cryptography;

namespace McDsl.Execution;

/// <summary>Builds the first 64 bits of a SHA-256 hash, which is the same in every process.</summary>
internal sealed class Digest : IDisposable
{
    private readonly IncrementalHash _hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);

    // A call into the hash costs far more than the few bytes that most add.
    private readonly byte[] _waiting = new byte[512];
    private int _length;

    public void Add(ReadOnlySpan<byte> bytes)
    {
        if (bytes.Length > _waiting.Length - _length)
        {
            Flush();
            _hash.AppendData(bytes);
            return;
        }

        bytes.CopyTo(_waiting.AsSpan(_length));
        _length += bytes.Length;
    }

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

    public string Finish()
    {
        Flush();
        return Convert.ToHexStringLower(_hash.GetHashAndReset(), 0, sizeof(long));
    }

    public void Dispose() => _hash.Dispose();

    private void Flush()
    {
        _hash.AppendData(_waiting, 0, _length);
        _length = 0;
    }
}
