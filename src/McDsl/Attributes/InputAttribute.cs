namespace McDsl;

/// <summary>
/// Makes a field or settable property a random input. Each argument is a constant, or <c>nameof</c> a member that is
/// read once at the start of a run.
/// </summary>
[AttributeUsage(AttributeTargets.Field | AttributeTargets.Property)]
public abstract class InputAttribute : Attribute
{
    private protected InputAttribute()
    {
    }

    /// <summary>For an array input, its number of independent draws.</summary>
    public object? Count { get; set; }

    /// <summary>Truncates the law: it is conditioned on values of at least this.</summary>
    public object? Min { get; set; }

    /// <summary>Truncates the law: it is conditioned on values of at most this.</summary>
    public object? Max { get; set; }
}
