namespace McDsl.Distributions;

/// <summary>Errors in a user's function or data, which may come to light long after it was passed.</summary>
internal static class Fault
{
    /// <summary>Reads as "owner: fault", with numbers written the same in every culture.</summary>
    public static ArgumentException In(string owner, string parameter, FormattableString fault, string advice = "") =>
        new($"{owner}: {FormattableString.Invariant(fault)}.{(advice == "" ? "" : " ")}{advice}", parameter);
}
