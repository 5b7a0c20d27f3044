namespace McDsl.Execution;

/// <summary>What a call's code does somewhere, that bears on how all of its state is compared.</summary>
[Flags]
internal enum Habits
{
    None = 0,

    /// <summary>It uses reflection, dynamic calls or a serializer.</summary>
    ReadsUnnamedFields = 1 << 0,

    /// <summary>It asks for options by name, which cannot be listed.</summary>
    ReadsNamedOptions = 1 << 1,

    /// <summary>It may change an array, a collection or another object of the framework's.</summary>
    ChangesItems = 1 << 2,

    /// <summary>It catches exceptions, so whether one is thrown may change the answer.</summary>
    Catches = 1 << 3,
}
