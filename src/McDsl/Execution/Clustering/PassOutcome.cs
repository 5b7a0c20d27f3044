namespace McDsl.Execution;

/// <summary>All that an estimator sees of a pass. The parts are those of an <see cref="EndedPass"/>.</summary>
internal sealed record PassOutcome(bool HasEnded, int Warnings, Doubts Doubts, double[] Summary);
