namespace McDsl.Tests;

/// <summary>Keeps each report as it comes, on the reporting thread.</summary>
internal sealed class ProgressLog(Action<RunProgress> onReport = null) : List<RunProgress>, IProgress<RunProgress>
{
    public void Report(RunProgress value)
    {
        Add(value);
        onReport?.Invoke(value);
    }
}
