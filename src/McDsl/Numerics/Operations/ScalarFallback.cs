using System.ComponentModel;
using System.Diagnostics.CodeAnalysis;

namespace McDsl.Runtime;

/// <summary>
/// For generated code only. Vector code gives up on a sample that is about to throw. The engine then finds that sample
/// and calls the model's own method on it, so the user sees their own exception and stack trace.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class ScalarFallback
{
    /// <summary>Leaves the vector loop.</summary>
    [DoesNotReturn]
    public static void Throw() => throw new Signal();

    internal sealed class Signal : Exception;
}
