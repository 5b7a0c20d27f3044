namespace McDsl.Estimators;

/// <summary>A question about a model's outputs. It checks its arguments when it is made.</summary>
internal interface IEstimator<out TResult>
{
    /// <summary>Whether it needs even the inputs that no output reads.</summary>
    bool DrawsEveryInput => false;

    /// <summary>Makes the passes, and returns what makes the result with some warnings on every figure.</summary>
    Func<EstimateWarnings, TResult> Sample(Sampler sampler);
}
