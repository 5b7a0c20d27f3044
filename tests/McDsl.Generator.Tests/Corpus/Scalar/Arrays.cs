// Local arrays that vector code would get wrong.
[MonteCarlo]
public partial class AliasedArrays
{
    [Uniform(0, 1)] public double U;
    public double[] Start { get; init; } = [1, 2];

    [Mean]
    public double NewAtEachStep()
    {
        double[] /*MCD013*/now = [U, 1]/**/;
        for (int step = 0; step < 3; step++)
        {
            double[] next = [now[1], now[0]];
            now = next;
        }

        return now[0];
    }

    [Mean]
    public double SwappedBySomeSamples()
    {
        double[] /*MCD013*/first = [U]/**/, second = [1];
        if (U > 0.5) (first, second) = (second, first);
        return first[0];
    }

    [Mean]
    public double FirstATable()
    {
        double[] /*MCD013*/now = Start/**/, next = [U, U];
        double before = now[0];
        now = next;
        return before + now[0];
    }

    [Mean]
    public double ElementPassedIn()
    {
        double[] values = [U];
        return AfterAdding(in /*MCD013*/values[0]/**/, values);
    }

    private static double AfterAdding(in double first, double[] values)
    {
        values[0]++;
        return first;
    }
}
