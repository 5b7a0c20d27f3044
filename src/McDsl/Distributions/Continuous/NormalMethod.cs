namespace McDsl;

/// <summary>How pseudo-random normal values are drawn. Designs that choose their own points use the quantile.</summary>
public enum NormalMethod
{
    /// <summary>Box and Muller's transform of two uniforms into two normals: the fastest.</summary>
    BoxMuller,

    /// <summary>Marsaglia's polar method, which rejects points outside a disc.</summary>
    Polar,

    /// <summary>The quantile of one uniform.</summary>
    InverseCdf,
}
