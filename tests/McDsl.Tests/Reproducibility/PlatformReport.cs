using System.Reflection;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using McDsl.Tests.Distributions;
using McDsl.Tests.FirstRelease;
using McDsl.Tests.Simd;

namespace McDsl.Tests;

/// <summary>Prints lines that must be the same on every platform, for a test and for compare_platforms.sh.</summary>
internal static partial class PlatformReport
{
    /// <summary>Its search calls the model's own method, and so the platform's Math.Exp.</summary>
    private const string OfThePlatform = "vector-autobias";

    public static void Print(string[] request)
    {
        IEnumerable<string> lines = request switch
        {
            ["bits"] => [.. Laws(), .. Functions(), .. Runs()],
            ["runs"] => Runs(),
            ["laws"] => Laws(),
            ["library"] => [Library()],
            ["store", string folder] => Store(folder),
            ["resume", string folder] => Resume(folder),
            _ => throw new ArgumentException("Ask for bits, runs, laws, library, store FOLDER or resume FOLDER."),
        };
        foreach (string line in lines)
        {
            Console.Write(line + "\n");
        }
    }

    /// <summary>A hash of the platform's own functions, which shows that two platforms do differ.</summary>
    public static string Library() =>
        LawBits.Hash(Enumerable.Range(1, 50_000).SelectMany(i => new[] { Math.Exp(i / 1e3), Math.Sin(i / 1e3) }));

    public static IEnumerable<string> Laws() =>
    [
        .. LawBits.Lines(),
        .. from alpha in new[] { 0.7, 1, 1.5 }
           let law = Distribution.FromMathNet(new MathNet.Numerics.Distributions.Stable(alpha, 0.3, 1, 0))
           select $"{law}\t{LawBits.Hash(law.Draws(4096))}",
    ];

    /// <summary>Every vector function, at arguments where processors' own instructions differ.</summary>
    private static IEnumerable<string> Functions()
    {
        double[] sizes = [0, 5e-324, 1e-300, 1e-9, 0.3, 0.5, 1, 2, 3, 17.3, 710, 1e9, 1e22, 1e308, 1 / 0.0, double.NaN];
        double[] points = [.. sizes, .. sizes.Select(size => -size)];
        return VectorFunction.All.Select(function => function.Name + "\t" + LawBits.Hash(
            points.SelectMany(y => function.MapPortable(points, [.. points.Select(_ => y)]))));
    }

    /// <summary>Every estimator and design.</summary>
    private static IEnumerable<string> Runs()
    {
        var model = new Awkward();
        var options = new RunOptions { Samples = 2100, OnNonFinite = NonFinite.Skip };
        return
        [
            .. from name in Cases.Names where name != OfThePlatform select Line(name, Cases.Run(name, null, 0).Result),
            Line("casts", model.MeanOfCasts(options)),
            Line("zeros-quantiles", model.QuantilesOfZeros(options)),
            Line("zeros-histogram", model.HistogramOfZeros(options)),
            Line("zeros-moments", model.MomentsOfZeros(options)),
            Line("biased-copula", model.ProbabilityOfStorm(options)),
            Line("wide-normal", model.IntegralOfPeak(options)),
        ];
    }

    private static string[] Store(string folder)
    {
        // Only release 0.1.0 began a file for a model that reads a stream.
        Cases.Store(Directory.CreateDirectory(folder).FullName, except: "uncompared");
        return [];
    }

    private static IEnumerable<string> Resume(string folder)
    {
        // Release 0.1.0 knew a delegate by the build that it is in.
        string library = Path.Combine(folder, "FirstRelease.dll");
        bool isFirstRelease = File.Exists(library);
        if (isFirstRelease)
        {
            Cases.Solver = (Func<double[], double>)Assembly.LoadFrom(library).GetType(typeof(Cases).FullName)
                .GetProperty(nameof(Cases.Solver)).GetValue(null);
        }

        using var copies = new Folder();
        foreach (string file in Directory.GetFiles(folder).Select(Path.GetFileName).Order(StringComparer.Ordinal))
        {
            if (file.Split('.') is [string name and not OfThePlatform, "early" or "late" or "finished", "json"])
            {
                File.Copy(Path.Combine(folder, file), copies[file]);
                yield return isFirstRelease && name == "laws-held"
                    ? Line(file, OpensOrBlamesThePlatform(name, copies[file]))
                    : Line(file, Cases.Run(name, copies[file], 0).Result);
            }
        }
    }

    /// <summary>Release 0.1.0 drew a stable law with the platform's trigonometry, which its files still need.</summary>
    private static bool OpensOrBlamesThePlatform(string name, string checkpoint)
    {
        try
        {
            return Cases.Run(name, checkpoint, 0).Result is not null;
        }
        catch (CheckpointException refusal)
        {
            return refusal.Message.Contains("operating system", StringComparison.Ordinal);
        }
    }

    private static string Line(string name, object result) => name + "\t"
        + Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(JsonSerializer.Serialize(result))), 0, 8);

    [MonteCarlo(Vectorize = Vectorize.Required)]
    [Correlation(nameof(Wind), nameof(Wave), 0.6)]
    private sealed partial class Awkward
    {
        private const int Width = 70;

        public double[] Means { get; } = new double[Width];

        public double[,] Covariances { get; } = CholeskyTests.Matrix(Width, (i, j) => 1 / (1 + (0.01 * (i - j))));

        [Normal(0, 1)] public double X { get; set; }
        [Gamma(2.5, 1)] public double Wind { get; set; }
        [Cauchy(0, 1)] public double Wave { get; set; }
        [MultivariateNormal(nameof(Means), nameof(Covariances))] public double[] Field { get; set; }

        // Out of range, and NaN.
        [Mean] public double Casts() => (int)(X * 3e9) + (double)(int)Math.Sqrt(X) + Math.Min(X, Math.Log(X + 2));

        // Zeros of both signs, which the processors' minimum and maximum order differently.
        [Quantiles(0.01, 0.2, 0.9), Histogram, Moments] public double Zeros() => X > 0.5 ? X : 0 * X;

        [Probability, Shift(nameof(Wind), 2), Shift(nameof(Wave), 3)] public bool Storm() => Wind + Wave > 20;

        [Integral(nameof(Field))] public double Peak() => Math.Exp(-Field[0] * Field[Width - 1]);
    }
}
