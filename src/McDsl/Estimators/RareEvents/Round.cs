namespace McDsl.Estimators.RareEvents;

/// <summary>A pilot run of importance sampling.</summary>
internal sealed class Round
{
    public Round(Prober prober, Mixture mixture, int size)
    {
        List<Point> points = mixture.Draw(size, prober.Dimensions, prober.Inputs.Key.With(-3).With(prober.Spent));
        double[] outputs = prober.Outputs(points);
        double hit = 0, undefined = 0, signed = 0, largest = outputs.Max(output => double.IsFinite(output) ? Math.Abs(output) : 0);
        for (int i = 0; i < size; i++)
        {
            Point point = points[i];
            if (!double.IsFinite(outputs[i]))
            {
                undefined += point.Weight;
                Undefined = Undefined?.Square <= point.Square ? Undefined : point;
            }
            else if (outputs[i] != 0 && point.Weight * (Math.Abs(outputs[i]) / largest) is > 1e-200 and var weight)
            {
                hit += point.Weight;
                signed += Math.CopySign(weight, outputs[i]);
                (point.Weight, point.Size) = (weight, Math.Abs(outputs[i]));
                Hits.Add(point);
            }
        }

        double total = Hits.Sum(point => point.Weight), unit = Vectors.Exp(-mixture.LogUnit) / size;
        Hits.ForEach(point => point.Weight /= total);
        Effective = Hits.Count == 0 ? 0 : 1 / Hits.Sum(point => point.Weight * point.Weight);
        (Size, Probability, UndefinedProbability, Value) = (size, hit * unit, undefined * unit, signed * unit * largest);
    }

    public int Size { get; }

    /// <summary>The points whose output is not 0, weighted by their shares of its mean.</summary>
    public List<Point> Hits { get; } = [];

    /// <summary>How many hits of equal weight they are worth.</summary>
    public double Effective { get; }

    /// <summary>Its estimate of the output's mean.</summary>
    public double Value { get; }

    /// <summary>Its estimate of how often the output is not 0.</summary>
    public double Probability { get; }

    /// <summary>Its estimate of how often the model throws or gives no finite output.</summary>
    public double UndefinedProbability { get; }

    /// <summary>The likeliest point at which the model did so.</summary>
    public Point? Undefined { get; }

    /// <summary>The latest rounds' hits, each round counting as much as it is worth.</summary>
    public static List<Point> Pool(List<Round> rounds) =>
    [
        .. rounds.TakeLast(3).SelectMany(round => round.Hits.Select(
            hit => new Point(hit.Z) { Size = hit.Size, Weight = hit.Weight * round.Effective })),
    ];
}
