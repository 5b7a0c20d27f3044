using System.ComponentModel;

namespace McDsl.Runtime;

/// <summary>For generated code only. What the generator found out about a kernel's outputs.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
[Flags]
public enum KernelTraits
{
    /// <summary>The model's own methods are called, one sample at a time.</summary>
    None = 0,

    /// <summary>The kernel has vector loops.</summary>
    Translated = 1 << 0,

    /// <summary>The vector loops read the mask of active lanes.</summary>
    Masked = 1 << 1,

    /// <summary>The vector loops make calls lane by lane, so a lone sample costs less than a whole vector.</summary>
    CallsLanes = 1 << 2,

    /// <summary>The outputs use virtual members, so nothing here holds for an instance of a subclass.</summary>
    Overridable = 1 << 3,

    /// <summary>The outputs write to state that cannot be copied, so one thread at a time may run them.</summary>
    SharesState = 1 << 4,

    /// <summary>The outputs call code that the generator cannot see, which may reach back to the model.</summary>
    Opaque = 1 << 5,
}
