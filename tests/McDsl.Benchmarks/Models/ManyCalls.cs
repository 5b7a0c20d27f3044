namespace McDsl.Benchmarks;

/// <summary>
/// The same five functions, called 5 and 100 times: side by side in a sum, and each on the last one's result.
/// </summary>
[MonteCarlo(Vectorize = Vectorize.Required)]
public partial class ManyCalls
{
    [Uniform(0, 1)]
    public double X { get; set; }

    [Mean]
    public double ShortSum() =>
        Math.Sin(1.00 + X) + Math.Exp(1.01 + X) + Math.Cos(1.02 + X) + Math.Log(1.03 + X) + Math.Tanh(1.04 + X);

    [Mean]
    public double ShortChain()
    {
        double y = X;
        y = Math.Tanh(X * Math.Log(2 + Math.Cos(X * Math.Exp(X * Math.Sin(y)))));
        return y;
    }

    [Mean]
    public double LongSum() =>
        Math.Sin(1.00 + X) + Math.Exp(1.01 + X) + Math.Cos(1.02 + X) + Math.Log(1.03 + X) + Math.Tanh(1.04 + X)
        + Math.Sin(1.05 + X) + Math.Exp(1.06 + X) + Math.Cos(1.07 + X) + Math.Log(1.08 + X) + Math.Tanh(1.09 + X)
        + Math.Sin(1.10 + X) + Math.Exp(1.11 + X) + Math.Cos(1.12 + X) + Math.Log(1.13 + X) + Math.Tanh(1.14 + X)
        + Math.Sin(1.15 + X) + Math.Exp(1.16 + X) + Math.Cos(1.17 + X) + Math.Log(1.18 + X) + Math.Tanh(1.19 + X)
        + Math.Sin(1.20 + X) + Math.Exp(1.21 + X) + Math.Cos(1.22 + X) + Math.Log(1.23 + X) + Math.Tanh(1.24 + X)
        + Math.Sin(1.25 + X) + Math.Exp(1.26 + X) + Math.Cos(1.27 + X) + Math.Log(1.28 + X) + Math.Tanh(1.29 + X)
        + Math.Sin(1.30 + X) + Math.Exp(1.31 + X) + Math.Cos(1.32 + X) + Math.Log(1.33 + X) + Math.Tanh(1.34 + X)
        + Math.Sin(1.35 + X) + Math.Exp(1.36 + X) + Math.Cos(1.37 + X) + Math.Log(1.38 + X) + Math.Tanh(1.39 + X)
        + Math.Sin(1.40 + X) + Math.Exp(1.41 + X) + Math.Cos(1.42 + X) + Math.Log(1.43 + X) + Math.Tanh(1.44 + X)
        + Math.Sin(1.45 + X) + Math.Exp(1.46 + X) + Math.Cos(1.47 + X) + Math.Log(1.48 + X) + Math.Tanh(1.49 + X)
        + Math.Sin(1.50 + X) + Math.Exp(1.51 + X) + Math.Cos(1.52 + X) + Math.Log(1.53 + X) + Math.Tanh(1.54 + X)
        + Math.Sin(1.55 + X) + Math.Exp(1.56 + X) + Math.Cos(1.57 + X) + Math.Log(1.58 + X) + Math.Tanh(1.59 + X)
        + Math.Sin(1.60 + X) + Math.Exp(1.61 + X) + Math.Cos(1.62 + X) + Math.Log(1.63 + X) + Math.Tanh(1.64 + X)
        + Math.Sin(1.65 + X) + Math.Exp(1.66 + X) + Math.Cos(1.67 + X) + Math.Log(1.68 + X) + Math.Tanh(1.69 + X)
        + Math.Sin(1.70 + X) + Math.Exp(1.71 + X) + Math.Cos(1.72 + X) + Math.Log(1.73 + X) + Math.Tanh(1.74 + X)
        + Math.Sin(1.75 + X) + Math.Exp(1.76 + X) + Math.Cos(1.77 + X) + Math.Log(1.78 + X) + Math.Tanh(1.79 + X)
        + Math.Sin(1.80 + X) + Math.Exp(1.81 + X) + Math.Cos(1.82 + X) + Math.Log(1.83 + X) + Math.Tanh(1.84 + X)
        + Math.Sin(1.85 + X) + Math.Exp(1.86 + X) + Math.Cos(1.87 + X) + Math.Log(1.88 + X) + Math.Tanh(1.89 + X)
        + Math.Sin(1.90 + X) + Math.Exp(1.91 + X) + Math.Cos(1.92 + X) + Math.Log(1.93 + X) + Math.Tanh(1.94 + X)
        + Math.Sin(1.95 + X) + Math.Exp(1.96 + X) + Math.Cos(1.97 + X) + Math.Log(1.98 + X) + Math.Tanh(1.99 + X);

    [Mean]
    public double LongChain()
    {
        double y = X;
        y = Math.Tanh(X * Math.Log(2 + Math.Cos(X * Math.Exp(X * Math.Sin(y)))));
        y = Math.Tanh(X * Math.Log(2 + Math.Cos(X * Math.Exp(X * Math.Sin(y)))));
        y = Math.Tanh(X * Math.Log(2 + Math.Cos(X * Math.Exp(X * Math.Sin(y)))));
        y = Math.Tanh(X * Math.Log(2 + Math.Cos(X * Math.Exp(X * Math.Sin(y)))));
        y = Math.Tanh(X * Math.Log(2 + Math.Cos(X * Math.Exp(X * Math.Sin(y)))));
        y = Math.Tanh(X * Math.Log(2 + Math.Cos(X * Math.Exp(X * Math.Sin(y)))));
        y = Math.Tanh(X * Math.Log(2 + Math.Cos(X * Math.Exp(X * Math.Sin(y)))));
        y = Math.Tanh(X * Math.Log(2 + Math.Cos(X * Math.Exp(X * Math.Sin(y)))));
        y = Math.Tanh(X * Math.Log(2 + Math.Cos(X * Math.Exp(X * Math.Sin(y)))));
        y = Math.Tanh(X * Math.Log(2 + Math.Cos(X * Math.Exp(X * Math.Sin(y)))));
        y = Math.Tanh(X * Math.Log(2 + Math.Cos(X * Math.Exp(X * Math.Sin(y)))));
        y = Math.Tanh(X * Math.Log(2 + Math.Cos(X * Math.Exp(X * Math.Sin(y)))));
        y = Math.Tanh(X * Math.Log(2 + Math.Cos(X * Math.Exp(X * Math.Sin(y)))));
        y = Math.Tanh(X * Math.Log(2 + Math.Cos(X * Math.Exp(X * Math.Sin(y)))));
        y = Math.Tanh(X * Math.Log(2 + Math.Cos(X * Math.Exp(X * Math.Sin(y)))));
        y = Math.Tanh(X * Math.Log(2 + Math.Cos(X * Math.Exp(X * Math.Sin(y)))));
        y = Math.Tanh(X * Math.Log(2 + Math.Cos(X * Math.Exp(X * Math.Sin(y)))));
        y = Math.Tanh(X * Math.Log(2 + Math.Cos(X * Math.Exp(X * Math.Sin(y)))));
        y = Math.Tanh(X * Math.Log(2 + Math.Cos(X * Math.Exp(X * Math.Sin(y)))));
        y = Math.Tanh(X * Math.Log(2 + Math.Cos(X * Math.Exp(X * Math.Sin(y)))));
        return y;
    }
}
