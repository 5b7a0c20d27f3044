namespace McDsl.Generator.Specs;

/// <summary>A value that generated code passes to the runtime. A string or a number converts to a constant.</summary>
internal abstract record Term
{
    public static implicit operator Term(string value) => new Constant(value);

    public static implicit operator Term(int value) => new Constant(value);

    public static implicit operator Term(double value) => new Constant(value);
}

internal sealed record Constant(object Value) : Term
{
    /// <summary>So that it does not compare equal to 0.</summary>
    public bool IsNegativeZero { get; } = Value is double number && double.IsNegativeInfinity(1 / number);
}

/// <summary>The value of a field, a property or a parameterless method.</summary>
/// <param name="Owner">The full name of its type if it is static, and null if it is the model's.</param>
/// <param name="Name">Its name, without any @.</param>
/// <param name="IsMethod">Whether it is called.</param>
/// <param name="Type">The type of its value.</param>
internal sealed record MemberValue(string? Owner, string Name, bool IsMethod, SpecialType Type) : Term
{
    public static MemberValue Of(ISymbol member) => new(
        member.IsStatic ? Syntax.TypeName(member.ContainingType) : null,
        member.Name,
        member is IMethodSymbol,
        member.ValueType()!.SpecialType);
}

/// <summary>A number that is read from a member, with the name that the runtime's errors call it by.</summary>
internal sealed record NamedNumber(MemberValue Value, string Name) : Term;

/// <summary>A call of a method of the runtime's <c>LawFactory</c>.</summary>
internal sealed record LawCall(string Method, EquatableArray<Term> Arguments) : Term;

/// <summary>One or more members of one of the enums in <see cref="LibraryNames"/>.</summary>
internal sealed record EnumValue(string Type, EquatableArray<string> Members) : Term;

internal sealed record TypeOf(string Type) : Term;

internal sealed record ListOf(EquatableArray<Term> Items) : Term;

internal sealed record PairOf(Term First, Term Second) : Term;

internal sealed record NamedArgument(string Parameter, Term Value) : Term;

/// <summary>A function that gives the margin of an event.</summary>
/// <param name="Model">The model's full name.</param>
/// <param name="Member">The output, or the margin that the user gave.</param>
/// <param name="Form">The name of its margin form, if it has one.</param>
/// <param name="IsOverridable">Whether a subclass may compute it otherwise, and so has no use for the form.</param>
/// <param name="IsGiven">If it is a number, whether it is negative in the event, and not positive.</param>
/// <param name="Name">The number that names the event, where no form does.</param>
internal sealed record MarginFunction(
    string Model, MemberValue Member, string? Form, bool IsOverridable, bool IsGiven, int Name) : Term;
