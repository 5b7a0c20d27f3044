namespace McDsl;

/// <summary>Makes a partial class or record class a model, and generates a method for each of its estimators.</summary>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class MonteCarloAttribute : Attribute
{
    /// <summary>Whether the outputs are translated into vector code.</summary>
    public Vectorize Vectorize { get; set; }
}
