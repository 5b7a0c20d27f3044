namespace McDsl.Execution;

/// <summary>What a call's code does with a field, of whichever object.</summary>
[Flags]
internal enum FieldUse
{
    None = 0,
    Read = 1 << 0,

    /// <summary>Its value may bear on the answer, and not only on a log, a pause, a counter or a throw.</summary>
    Needed = 1 << 1,
    Written = 1 << 2,

    /// <summary>One method both reads and writes it, as when it is a cache that is made on first use.</summary>
    Updated = 1 << 3,

    /// <summary>The collection that it holds is added to or taken from.</summary>
    Filled = 1 << 4,

    /// <summary>The collection that it holds is gone through, so the order of a hash table may matter.</summary>
    Enumerated = 1 << 5,
}
