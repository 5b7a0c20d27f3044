namespace McDsl.Validation;

/// <summary>What the problems with many inputs are made of.</summary>
internal static class Sums
{
    public static double Of(double[] values) => Dot(values, 0, 1, 0);

    /// <summary>With the weights level + swing cos(rate i).</summary>
    public static double Dot(double[] values, double swing, double level, double rate)
    {
        double sum = 0;
        for (int i = 0; i < values.Length; i++)
        {
            sum += (swing == 0 ? level : level + (swing * Math.Cos(rate * i))) * values[i];
        }

        return sum;
    }

    public static double OfSquares(double[] values)
    {
        double sum = 0;
        foreach (double value in values)
        {
            sum += value * value;
        }

        return sum;
    }

    public static int Above(double[] values, double limit)
    {
        int count = 0;
        foreach (double value in values)
        {
            count += value > limit ? 1 : 0;
        }

        return count;
    }

    /// <summary>Whether x ← keep x + drift + spread z, from 0, passes a barrier.</summary>
    public static bool Passes(double[] steps, double keep, double drift, double spread, double barrier)
    {
        double x = 0, highest = double.NegativeInfinity;
        foreach (double z in steps)
        {
            x = (keep * x) + drift + (spread * z);
            highest = Math.Max(highest, x);
        }

        return highest > barrier;
    }
}
