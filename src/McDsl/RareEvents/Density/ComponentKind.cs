namespace McDsl.RareEvents;

/// <summary>What a stored <see cref="Component"/> starts with. Checkpoints hold these, so they are fixed.</summary>
internal enum ComponentKind
{
    Gaussian = 0,
    Product = 1,
    Cut = 2,
    Shell = 3,
    Wide = 4,
    Region = 5,
    Ring = 6,
}
