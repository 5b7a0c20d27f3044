using McDsl.Generator.Specs;

namespace McDsl.Generator.Emit;

/// <summary>Spells the values that generated code passes to the runtime.</summary>
/// <param name="model">What that code calls the model's instance.</param>
internal sealed class TermWriter(string model)
{
    public string Write(RunCall call) => $"run.{call.Method}({Write(call.Arguments)})";

    public string Write(IEnumerable<Term> terms) => string.Join(", ", terms.Select(Write));

    public string Write(Term term) => term switch
    {
        Constant constant => Syntax.Literal(constant.Value),
        MemberValue value => $"{value.Owner ?? model}.{Syntax.Identifier(value.Name)}{(value.IsMethod ? "()" : "")}",
        NamedNumber number => $"new {Library.Name("Argument")}({AsDouble(number.Value)}, {Syntax.Quote(number.Name)})",
        LawCall law => $"run.Laws.{law.Method}({Write(law.Arguments)})",
        EnumValue flags => string.Join(" | ", flags.Members.Select(flag => $"{Library.Name(flags.Type)}.{flag}")),
        TypeOf type => $"typeof({type.Type})",
        ListOf list => $"[{Write(list.Items)}]",
        PairOf pair => $"({Write(pair.First)}, {Write(pair.Second)})",
        NamedArgument argument => $"{argument.Parameter}: {Write(argument.Value)}",
        _ => Write((MarginFunction)term),
    };

    /// <summary>What converts to a double with no cast. True counts as 1.</summary>
    public string AsDouble(MemberValue value) => value.Type switch
    {
        SpecialType.System_Boolean => Write(value) + " ? 1 : 0",
        SpecialType.System_Decimal => "(double)" + Write(value),
        _ => Write(value),
    };

    private static string Write(MarginFunction margin)
    {
        (string value, string name) = (new TermWriter("model").Write(margin.Member), Syntax.Number(margin.Name));
        bool isEvent = margin.Member.Type == SpecialType.System_Boolean;
        value = isEvent ? $"margins.Of({value}, {name})"
            : margin.Member.Type == SpecialType.System_Double ? value
            : "(double)" + value;
        value = margin.Form is not { } form ? value
            : margin.IsOverridable ? $"(model.GetType() == typeof({margin.Model}) ? model.{form}(margins) : {value})"
            : $"model.{form}(margins)";
        value = isEvent ? value : $"margins.{(margin.IsGiven ? "Below" : "Above")}({value}, 0.0, {name})";
        return $"static (copy, margins) => copy is {margin.Model} model ? {value} : default";
    }
}
