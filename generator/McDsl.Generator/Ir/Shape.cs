namespace McDsl.Generator.Ir;

/// <summary>How a value differs from sample to sample, which decides how vector code holds it.</summary>
internal enum Shape
{
    /// <summary>The same throughout a run: a scalar, which can be computed once.</summary>
    Invariant,

    /// <summary>The same in every active lane, such as a loop's counter: a scalar.</summary>
    Uniform,

    /// <summary>A vector.</summary>
    Varying,

    /// <summary>An array input, whose elements are vectors.</summary>
    InputArray,

    /// <summary>An array that the code makes, whose elements are vectors.</summary>
    LocalArray,
}
