using McDsl.Numerics;

namespace McDsl.Tests.Simd;

public class ColumnsTests
{
    private static readonly double[] Values = [.. Enumerable.Range(1, 80).Select(i => i * i / 37.0)];

    [Fact]
    public void ExpReplacesTheSpanAndNothingElse() => AssertMaps(Columns.Exp, Math.Exp, 2.3e-16);

    [Fact]
    public void LogReplacesTheSpanAndNothingElse() => AssertMaps(Columns.Log, Math.Log, 2.3e-16);

    [Fact]
    public void AffineRoundsOnce() =>
        AssertMaps(values => Columns.Affine(values, -3, 0.7), x => Math.FusedMultiplyAdd(x, 0.7, -3), 0);

    private static void AssertMaps(Action<Span<double>> operation, Func<double, double> scalar, double relativeError)
    {
        double[] values = [.. Values];

        operation(values.AsSpan(3, 48));

        for (int i = 0; i < values.Length; i++)
        {
            double expected = i is >= 3 and < 51 ? scalar(Values[i]) : Values[i];
            Assert.Equal(expected, values[i], relativeError * Math.Abs(expected));
        }
    }
}
