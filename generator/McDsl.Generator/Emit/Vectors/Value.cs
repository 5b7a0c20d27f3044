using McDsl.Generator.Ir;
using static McDsl.Generator.Emit.VectorTypes;

namespace McDsl.Generator.Emit;

/// <summary>An expression of the generated code.</summary>
/// <param name="Text">Its C#.</param>
/// <param name="Type">The type that it has in the user's code.</param>
/// <param name="Shape">Whether it is a scalar or a vector.</param>
/// <param name="Binding">How tightly the text binds.</param>
internal sealed record Value(string Text, IrType Type, Shape Shape, Binding Binding = Binding.Primary)
{
    public string TypeName => NameOf(Type, Shape);

    public string Within(Binding context) => Binding >= context ? Text : $"({Text})";

    /// <summary>The same value in every lane, if a vector is wanted and it is not one already.</summary>
    public Value As(Shape wanted) => wanted != Shape.Varying || Shape >= Shape.Varying ? this : new(
        Type.Kind switch
        {
            Kind.Bool => $"{Lanes}.Mask({Text})",
            Kind.Int => $"{Vector}.Create<long>({Text})",
            _ => $"{Vector}.Create({Text})",
        },
        Type,
        Shape.Varying);
}
