using System.Collections.ObjectModel;
using McDsl.Plotting.Charts;

namespace McDsl.Plotting;

/// <summary>How the estimates of one or more methods settle as their samples double.</summary>
public sealed class Convergence
{
    private const long FewestSamples = 128;
    private const int FewestRuns = 4;

    private Convergence(IReadOnlyDictionary<string, IReadOnlyList<Estimate>> estimates) => Estimates = estimates;

    /// <summary>Each method's estimates, from the fewest samples to the most. The methods keep their order.</summary>
    public IReadOnlyDictionary<string, IReadOnlyList<Estimate>> Estimates { get; }

    /// <summary>
    /// Runs each method with the whole budget, with half of it, and so on down to about 128 samples, or to the fewest
    /// that its design accepts. That costs under twice the budget for each method.
    /// </summary>
    /// <param name="methods">Names and generated methods, such as <c>[("Plain", model.MeanOfFlow)]</c>.</param>
    /// <param name="options">For every run. <see cref="RunOptions.Samples"/> is the budget, by default 100,000.</param>
    /// <param name="cancellationToken">Cancels the runs.</param>
    /// <exception cref="ArgumentException">
    /// There is no method, a name is blank or repeated, or the options have an error target or a checkpoint.
    /// </exception>
    public static Convergence Run(
        IEnumerable<(string Name, Func<RunOptions, CancellationToken, Estimate> Estimator)> methods,
        RunOptions options = default,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(methods);
        (string Name, Func<RunOptions, CancellationToken, Estimate> Estimator)[] all = [.. methods];
        if (all.Length == 0 || all.Any(method => string.IsNullOrWhiteSpace(method.Name) || method.Estimator is null))
        {
            throw new ArgumentException("Give one or more methods, each a name and an estimator.", nameof(methods));
        }

        if (all.CountBy(method => method.Name).FirstOrDefault(name => name.Value > 1).Key is { } repeated)
        {
            throw new ArgumentException($"Two methods are named {repeated}.", nameof(methods));
        }

        if (options.HasErrorTarget || options.Checkpoint is not null)
        {
            throw new ArgumentException(
                "Convergence makes runs of set sizes, so it takes no error target and no Checkpoint. Set Samples.",
                nameof(options));
        }

        var estimates = new OrderedDictionary<string, IReadOnlyList<Estimate>>();
        foreach ((string name, Func<RunOptions, CancellationToken, Estimate> estimator) in all)
        {
            estimates.Add(name, Halvings(estimator, options, cancellationToken));
        }

        return new(new ReadOnlyDictionary<string, IReadOnlyList<Estimate>>(estimates));
    }

    /// <summary>
    /// Draws each method's estimate with its confidence band. An x coordinate is log₁₀ of the samples.
    /// </summary>
    /// <param name="exact">The true value, if it is known, to draw as a line.</param>
    public Plot Plot(double? exact = null) => exact is { } value && !double.IsFinite(value)
        ? throw new ArgumentOutOfRangeException(nameof(exact), exact, "The exact value must be finite.")
        : ConvergenceCharts.Estimates(this, exact);

    /// <summary>
    /// Draws how far each interval reaches from its estimate. Both coordinates are logarithms to base 10.
    /// </summary>
    public Plot PlotError() => ConvergenceCharts.Errors(this);

    private static Estimate[] Halvings(
        Func<RunOptions, CancellationToken, Estimate> estimator, RunOptions options, CancellationToken cancellation)
    {
        Estimate RunWith(long samples)
        {
            cancellation.ThrowIfCancellationRequested();
            return estimator(options with { Samples = samples }, cancellation);
        }

        long budget = options.Budget;
        List<Estimate> runs = [RunWith(budget)];
        try
        {
            for (long half = budget / 2; half >= (runs.Count < FewestRuns ? 2 : FewestSamples); half /= 2)
            {
                runs.Add(RunWith(half));
            }
        }
        catch (ArgumentException refusal) when (refusal.ParamName == nameof(RunOptions.Samples))
        {
            // The design cannot be made with so few, so its line starts further on.
        }

        return [.. runs.DistinctBy(run => run.Samples).OrderBy(run => run.Samples)];
    }
}
