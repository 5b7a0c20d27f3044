using System.Globalization;
using System.Runtime.Intrinsics;
using McDsl.Runtime;

namespace McDsl.Validation;

using Binary = Func<Vector512<double>, Vector512<double>, Vector512<double>>;
using Unary = Func<Vector512<double>, Vector512<double>>;

/// <summary>Finds the worst errors of the vector math, and of the framework's, in a table of true values.</summary>
internal sealed class AccuracyStudy : IStudy
{
    private const double PromisedUlps = 2;

    public string Name => "accuracy";

    public string Description => "TABLE  Worst errors of the vector math in a table from scripts/tabulate_functions.py";

    public bool Run(string[] arguments)
    {
        if (arguments is not [string path] || !File.Exists(path))
        {
            Console.Error.WriteLine("Give the path of a table written by scripts/tabulate_functions.py.");
            return false;
        }

        Console.WriteLine($"{"Function",-16}{"Points",8}{"McDsl",12}{"Vector512",12}{"System.Math",12}");
        bool passed = true;
        foreach (var rows in File.ReadLines(path).Skip(1).GroupBy(line => line.Split('\t')[0], Row.Parse))
        {
            passed &= Report(rows.Key, rows.Key, [.. rows], OnVectors(typeof(Vector512Math), rows.Key));
            if (rows.Key == "Pow")
            {
                passed &= Report("Pow(x, double)", "Pow", [.. rows], UniformPow);
            }
        }

        return passed;
    }

    private static double UniformPow(double x, double y) => Vector512Math.Pow(Vector512.Create(x), y)[0];

    private static bool Report(string label, string name, Row[] rows, Func<double, double, double> ours)
    {
        double? Worst(Func<double, double, double> function) =>
            function is null ? null : rows.Max(row => row.ErrorOf(function(row.X, row.Y)));

        double? worst = Worst(ours), framework = Worst(OnVectors(typeof(Vector512), name));
        Console.WriteLine($"{label,-16}{rows.Length,8}{worst,12:G3}{framework,12:G3}{Worst(OnScalars(name)),12:G3}");
        return worst <= PromisedUlps;
    }

    private static Func<double, double, double> OnVectors(Type owner, string name)
    {
        Type vector = typeof(Vector512<double>);
        Unary unary = owner.GetMethod(name, [vector])?.CreateDelegate<Unary>();
        Binary binary = owner.GetMethod(name, [vector, vector])?.CreateDelegate<Binary>();
        return unary is not null ? (x, _) => unary(Vector512.Create(x))[0]
            : binary is not null ? (x, y) => binary(Vector512.Create(x), Vector512.Create(y))[0]
            : null;
    }

    private static Func<double, double, double> OnScalars(string name)
    {
        Type scalar = typeof(double);
        return scalar.GetMethod(name, [scalar])?.CreateDelegate<Func<double, double>>() is { } unary
            ? (x, _) => unary(x)
            : scalar.GetMethod(name, [scalar, scalar]).CreateDelegate<Func<double, double, double>>();
    }

    /// <summary>The true value at (X, Y) is Nearest plus Excess ulps.</summary>
    private readonly record struct Row(double X, double Y, double Nearest, double Excess)
    {
        public static Row Parse(string line)
        {
            double[] cells =
                [.. line.Split('\t')[1..].Select(cell => double.Parse(cell, CultureInfo.InvariantCulture))];
            return new(cells[0], cells[1], cells[2], cells[3]);
        }

        public double ErrorOf(double result)
        {
            double ulps = Math.ScaleB(result - Nearest, 52 - Math.Max(Math.ILogB(Nearest), -1022));
            return double.IsNaN(ulps) ? double.PositiveInfinity : Math.Abs(ulps - Excess);
        }
    }
}
