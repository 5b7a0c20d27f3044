using McDsl.Generator.Ir;

namespace McDsl.Generator.Emit;

/// <summary>The types that vector code names. Each has a mark for its width, to be printed at either.</summary>
internal static class VectorTypes
{
    public const string Vector = Sized + Library.Close;
    public const string VectorMath = Sized + "Math" + Library.Close;
    public const string Lanes = Sized + "Lanes" + Library.Close;
    public const string VectorOperators = Sized + "Operators" + Library.Close;
    public const string VectorOverflows = Sized + "Overflows" + Library.Close;
    public const string Arrays = Sized + "Arrays" + Library.Close;
    public const string Batch = Sized + "Batch" + Library.Close;
    public const string Samples = Sized + "Samples" + Library.Close;

    private const string Width = "\u0003";
    private const string Sized = Library.Open + "Vector" + Width;

    public static bool HasWidth(string text) => text.Contains(Width);

    public static string AtWidth(string text, bool wide) => text.Replace(Width, wide ? "512" : "");

    /// <summary>A <see cref="bool"/> is a mask of doubles.</summary>
    public static string LaneOf(IrType type) => type.IsInteger ? "long" : "double";

    public static string NameOf(IrType type, Shape shape = Shape.Uniform) => shape switch
    {
        Shape.Varying => $"{Vector}<{LaneOf(type)}>",
        Shape.InputArray => Library.Name("InputArray"),
        Shape.LocalArray => Library.Name("LaneArray"),
        _ => type.Symbol is { } symbol ? Syntax.TypeName(symbol) : type.Kind switch
        {
            Kind.Double => "double",
            Kind.Int => "int",
            Kind.Long => "long",
            Kind.Bool => "bool",
            _ => "void",
        },
    };
}
