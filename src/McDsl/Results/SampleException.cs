namespace McDsl;

/// <summary>
/// The model threw, or gave NaN or infinity. This is the first such sample, whatever the number of threads; the
/// model's own exception is the <see cref="Exception.InnerException"/>.
/// </summary>
public sealed class SampleException : Exception
{
    internal SampleException(
        string message, string output, long sampleIndex, IReadOnlyDictionary<string, double> inputs, Exception? cause)
        : base(message, cause)
    {
        Output = output;
        SampleIndex = sampleIndex;
        Inputs = inputs;
    }

    /// <summary>The name of the output that failed.</summary>
    public string Output { get; }

    /// <summary>The number of samples before this one.</summary>
    public long SampleIndex { get; }

    /// <summary>
    /// The values of the inputs that the output reads, by name. An array's are "Z[0]", "Z[1]" and so on.
    /// </summary>
    public IReadOnlyDictionary<string, double> Inputs { get; }
}
