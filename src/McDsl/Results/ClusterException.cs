namespace McDsl;

/// <summary>
/// No silo could serve the run: each refused the model, or none was left. A checkpoint keeps what was done. It also
/// stands in for a model's exception whose class the client does not have.
/// </summary>
public sealed class ClusterException : Exception
{
    internal ClusterException(string message, Exception? cause = null)
        : base(message, cause)
    {
    }
}
