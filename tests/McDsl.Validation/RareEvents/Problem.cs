namespace McDsl.Validation;

/// <summary>A rare event, or a rare payoff, whose value is known.</summary>
internal sealed record Problem(
    string Name, int Inputs, double Exact, Func<RunOptions, CancellationToken, Estimate> Estimator);
