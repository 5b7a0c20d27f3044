using McDsl.Samples;

namespace McDsl.Validation;

/// <summary>The error of each method on the borehole function, a standard test of sampling designs.</summary>
internal sealed class BoreholeStudy : IStudy
{
    public string Name => "borehole";

    public string Description => "RMSE of each method on the borehole model at 65,536 evaluations";

    public bool Run(string[] arguments)
    {
        // The radius is normal, so one draw in three billion is negative and has no flow.
        var options = new RunOptions { Samples = 65536, Threads = 1, OnNonFinite = NonFinite.Skip };
        bool passed = true;
        foreach ((string name, Func<RunOptions, CancellationToken, Estimate> estimator) in BoreholeMethods.All)
        {
            Trial trial = Trial.Of(2000, Borehole.Exact, seed => estimator(options with { Seed = seed }, default));
            double most = name switch { "Latin hypercube" => 0.02, "Sobol" => 0.0012, _ => 0.12 };
            passed &= trial.Rmse <= most && trial.Coverage is >= 93 and <= 97;
            Console.WriteLine(
                $"{name,-20}RMSE {trial.Rmse,-10:G3}bias {trial.Bias / trial.Rmse,5:F2} RMSE"
                + $"   coverage {trial.Coverage:F1} %");
        }

        return passed;
    }
}
