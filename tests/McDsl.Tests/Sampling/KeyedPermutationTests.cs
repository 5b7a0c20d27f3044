using McDsl.Designs;
using McDsl.Numerics;

namespace McDsl.Tests;

public class KeyedPermutationTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(17)]
    [InlineData(256)]
    [InlineData(3125)]
    [InlineData(1_000_003)]
    public void EveryItemGetsItsOwnPlace(int count) =>
        Assert.Equal(Enumerable.Range(0, count), Places(count, 1).Select(place => (int)place).Order());

    [Fact]
    public void TheLargestStaysInRange()
    {
        uint[] items = [.. Enumerable.Range(KeyedPermutation.MostItems - 4097, 4096).Select(item => (uint)item)];
        new KeyedPermutation(StreamKey.Of(1, "X"), KeyedPermutation.MostItems - 1).Apply(items);
        Assert.Equal(4096, items.Distinct().Count(place => place < KeyedPermutation.MostItems - 1));
    }

    [Theory]
    [InlineData(12)]
    [InlineData(300)]
    [InlineData(2048)]
    public void TwoKeysAreAsUncorrelatedAsRandomOrders(int count)
    {
        // The rank correlation of two random orders has the variance 1 / (n − 1).
        const int Pairs = 3000;
        double middle = (count - 1) / 2.0, squares = count * ((count * (double)count) - 1) / 12;
        double variance = Enumerable.Range(0, Pairs)
            .Select(i => Places(count, 2 * i).Zip(Places(count, (2 * i) + 1), (a, b) => (a - middle) * (b - middle))
                .Sum() / squares)
            .Average(correlation => correlation * correlation);
        Check.Relative(1.0 / (count - 1), variance, 4 * Math.Sqrt(2.0 / Pairs));
    }

    private static uint[] Places(int count, long seed)
    {
        var items = new uint[(count + 15) & -16];
        Strata.Count(0, (uint)count, items);
        new KeyedPermutation(StreamKey.Of(seed, "X"), (uint)count).Apply(items);
        return items[..count];
    }
}
