using McDsl.Generator.Emit;
using McDsl.Generator.Parsing;

namespace McDsl.Generator.Translation;

/// <summary>The types that vector lanes can hold, and the rest.</summary>
internal enum Kind
{
    Double,

    /// <summary>An <see cref="int"/>, or an enum that is stored as one.</summary>
    Int,
    Long,
    Bool,

    /// <summary>Held as a scalar; or, if it differs by sample, computed lane by lane where it is used.</summary>
    Other,
    Void,
}

/// <summary>The type of a value in the user's code.</summary>
internal sealed record ScalarType(Kind Kind, string Name)
{
    public static readonly ScalarType Double = new(Kind.Double, "double");
    public static readonly ScalarType Int = new(Kind.Int, "int");
    public static readonly ScalarType Long = new(Kind.Long, "long");
    public static readonly ScalarType Bool = new(Kind.Bool, "bool");
    public static readonly ScalarType Void = new(Kind.Void, "void");

    public bool FitsLanes => Kind < Kind.Other;

    public bool IsInteger => Kind is Kind.Int or Kind.Long;

    public bool HasNaN => Name is "double" or "double?" or "float" or "float?";

    /// <summary>A <see cref="bool"/> is a mask of doubles.</summary>
    public string LaneName => IsInteger ? "long" : "double";

    /// <summary>For messages.</summary>
    public string ShortName => Name.Replace("global::", "");

    public string VectorName => $"{Library.Vector}<{LaneName}>";

    public static ScalarType Of(ITypeSymbol type) => type.SpecialType switch
    {
        SpecialType.System_Double => Double,
        SpecialType.System_Int64 => Long,
        SpecialType.System_Boolean => Bool,
        SpecialType.System_Void => Void,
        SpecialType.System_Int32 => Int,
        _ => type.IsIntEnum() ? Int : new(Kind.Other, Syntax.TypeName(type)),
    };
}
