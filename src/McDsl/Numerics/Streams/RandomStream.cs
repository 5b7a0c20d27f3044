using System.Runtime.CompilerServices;

namespace McDsl.Numerics;

/// <summary>
/// Eight interleaved xoshiro256++ generators (Blackman and Vigna, "Scrambled linear pseudorandom number generators",
/// 2021): value i comes from generator i mod 8. Every span's length is a multiple of <see cref="Lanes.Granule"/>.
/// </summary>
[InlineArray(4 * Lanes.Count)]
internal struct RandomStream
{
    private ulong _word;

    /// <summary>Starts the stream that belongs to one column in one block.</summary>
    public void Seed(StreamKey key, long block)
    {
        if (Lanes.Wide)
        {
            Vector512Xoshiro.Seed(ref this, key, block);
        }
        else
        {
            VectorXoshiro.Seed(ref this, key, block);
        }
    }

    /// <summary>Steps on until the first word of the state is one that this stream has been seen to reach.</summary>
    public void AdvanceTo(ulong firstWord)
    {
        if (Lanes.Wide)
        {
            Vector512Xoshiro.AdvanceTo(ref this, firstWord);
        }
        else
        {
            VectorXoshiro.AdvanceTo(ref this, firstWord);
        }
    }

    public void NextBits(Span<ulong> bits)
    {
        if (Lanes.Wide)
        {
            Vector512Xoshiro.NextBits(ref this, bits);
        }
        else
        {
            VectorXoshiro.NextBits(ref this, bits);
        }
    }

    /// <summary>Writes offset + scale u, with u an odd multiple of 2^-53 and so never 0 or 1.</summary>
    public void NextUniform(Span<double> values, double offset = 0, double scale = 1)
    {
        if (Lanes.Wide)
        {
            Vector512Xoshiro.NextUniform(ref this, values, offset, scale);
        }
        else
        {
            VectorXoshiro.NextUniform(ref this, values, offset, scale);
        }
    }

    /// <summary>
    /// Writes normal draws. Each 16 take two steps of the generators, so it does not matter how a column is cut up.
    /// </summary>
    public void NextNormal(Span<double> values, double mean = 0, double standardDeviation = 1)
    {
        if (Lanes.Wide)
        {
            Vector512BoxMuller.Fill(ref this, values, mean, standardDeviation);
        }
        else
        {
            VectorBoxMuller.Fill(ref this, values, mean, standardDeviation);
        }
    }

    /// <summary>Writes uniform points as signed tail probabilities: see <see cref="Distribution.Invert"/>.</summary>
    public void NextTails(Span<double> points)
    {
        // Uniform on (-1/2, 1/2) and never 0, which is the law of a signed tail.
        NextUniform(points, -0.5, 1);
    }
}
