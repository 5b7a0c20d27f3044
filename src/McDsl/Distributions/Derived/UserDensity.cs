namespace McDsl.Distributions;

/// <summary>
/// A user's density, checked at every call. Away from the ends of the range only a finite value will do.
/// </summary>
internal readonly struct UserDensity(Func<double, double> function, string owner, string parameter = "unnormalised")
    : IIntegrand
{
    public double Unchecked(double x)
    {
        AmbientCancellation.ThrowIfRequested();
        return function(x);
    }

    public bool IsValidAt(double x) => Weights.IsValid(Unchecked(x));

    public double At(double x) => Unchecked(x) is var value && Weights.IsValid(value) ? value : throw RefuseValueAt(x);

    public ArgumentException RefuseValueAt(double x) =>
        Refuse($"must be finite and not negative, but at {x} it is {function(x)}");

    public ArgumentException Refuse(FormattableString fault) =>
        Fault.In(owner, parameter, $"the density {FormattableString.Invariant(fault)}");
}
