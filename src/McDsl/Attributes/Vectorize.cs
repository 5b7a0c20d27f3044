namespace McDsl;

/// <summary>Whether a model's outputs are translated into vector code. Every choice sees the same draws.</summary>
public enum Vectorize
{
    /// <summary>Translate what can be translated, and run the rest one sample at a time.</summary>
    Auto,

    /// <summary>Anything that would run one sample at a time is a compile error.</summary>
    Required,

    /// <summary>Call the model's own method for each sample, so a debugger can step into it.</summary>
    Never,
}
