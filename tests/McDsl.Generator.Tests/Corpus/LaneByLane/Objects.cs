// Helpers that keep the model's objects in new ones, and only read them.
[MonteCarlo]
public partial class KeptButNotChanged
{
    [Normal(0, 1)] public double X;
    public List<Bond> Bonds { get; init; } = [new(1, -1), new(3, 0.5)];
    public double[] Knots { get; init; } = [3, 1, 2];

    [Mean] public double Filtered() => X * Due();
    [Mean] public double Copied() => X * Left();
    [Mean] public double Wrapped() => X * Interpolated();
    [Mean] public double Sliced() => X * Least();

    private double Due()
    {
        List<Bond> due = /*MCD012*/[]/**/;
        foreach (Bond bond in Bonds) if (bond.Rate > X) due.Add(bond);
        return Enumerable.Range(0, due.Count).Select(i => due[i]).Sum(bond => bond.Face);
    }

    private int Left()
    {
        var left = /*MCD012*/new List<Bond>(Bonds)/**/;
        left.RemoveAll(bond => bond.Rate < X);
        return left.Count;
    }

    private double Interpolated() => /*MCD012*/new Line(Knots)/**/.At(X);

    private double Least()
    {
        double[] rest = Knots[/*MCD012*/1../**/];
        rest[1] = X;
        Array.Sort(rest);
        return rest[0];
    }

    public record Bond(double Face, double Rate);

    private class Line(double[] knots)
    {
        public double At(double x) => knots[0] + knots[1] * x;
    }
}
