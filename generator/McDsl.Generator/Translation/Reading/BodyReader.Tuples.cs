using McDsl.Generator.Emit;
using McDsl.Generator.Parsing;
using Microsoft.CodeAnalysis.Operations;

namespace McDsl.Generator.Translation;

// Tuples. No lane can hold one, so a tuple of numbers is split into a variable for each part, and a method that takes
// or returns one is copied into its caller.
internal sealed partial class BodyReader
{
    private readonly Dictionary<ISymbol, Variable[]> _tuples = new(SymbolEqualityComparer.Default);

    private static bool IsSplit(ITypeSymbol? type) =>
        type is INamedTypeSymbol { IsTupleType: true, TupleElements: { Length: > 1 and < 8 } parts }
        && parts.All(part => ScalarType.Of(part.Type).FitsLanes);

    private static int PartIndex(IFieldReferenceOperation part) => part.Field.CorrespondingTupleField!.Name[4] - '1';

    /// <summary>The variables that hold a value of a type: one, or one for each part of a tuple.</summary>
    private Variable[] NewVariables(string name, ITypeSymbol type, SyntaxNode declaration)
    {
        Variable For(IFieldSymbol part) => new(name + Syntax.Pascal(part.Name), ScalarType.Of(part.Type), declaration);

        return IsSplit(type)
            ? [.. ((INamedTypeSymbol)type).TupleElements.Select(For)]
            : [new(name, program.TypeOf(type, declaration), declaration)];
    }

    private Variable[] DeclareTuple(string name, ITypeSymbol type, IOperation? value, SyntaxNode declaration)
    {
        Variable[] parts = NewVariables(name, type, declaration);
        Expr[]? values = value is null ? null : ReadParts(value);
        for (int i = 0; i < parts.Length; i++)
        {
            Add(new Declare(parts[i], values?[i]));
        }

        return parts;
    }

    private Variable[]? SplitVariable(IOperation? reference) =>
        SymbolOf(reference) is { } symbol && _tuples.TryGetValue(symbol, out Variable[]? parts) ? parts : null;

    /// <summary>Reads a field, which may be one part of a tuple.</summary>
    private Expr ReadField(IFieldReferenceOperation field) =>
        SplitVariable(field.Instance) is { } parts ? new VariableRead(parts[PartIndex(field)])
        : IsSplit(field.Instance?.Type) ? ReadParts(field.Instance!)[PartIndex(field)]
        : ReadStored(field);

    /// <summary>Assigns a value to the variables that hold it.</summary>
    private void ReadInto(Variable[] variables, IOperation value)
    {
        Expr[] values = variables.Length == 1 ? [Read(value)] : ReadParts(value);
        for (int i = 0; i < variables.Length; i++)
        {
            Add(new Assign(variables[i], values[i]));
        }
    }

    /// <summary>The parts of a tuple or a positional record, each already evaluated.</summary>
    private Expr[] ReadParts(IOperation whole)
    {
        using ProgramReader.Nesting nesting = program.Enter(whole);
        switch (whole)
        {
            case ITupleOperation tuple:
                return [.. tuple.Elements.Select(part => Keep(Read(part)))];
            case IConversionOperation { Operand: IThrowOperation } when IsSplit(whole.Type):
                return [.. NewVariables("", whole.Type!, whole.Syntax).Select(part => Failure(part.Type))];
            case IConversionOperation { OperatorMethod: null } conversion:
                Expr[] parts = ReadParts(conversion.Operand);
                ImmutableArray<IFieldSymbol> wanted = (whole.Type as INamedTypeSymbol)?.TupleElements ?? default;
                return IsSplit(whole.Type)
                    ? [.. parts.Zip(wanted, (part, to) => Coerce(part, ScalarType.Of(to.Type), whole))]
                    : parts;
            case not null when SplitVariable(whole) is { } variables:
                return [.. variables.Select(variable => Keep(new VariableRead(variable)))];
            case IConditionalOperation or ISwitchExpressionOperation when IsSplit(whole.Type):
                return ChooseParts(whole);
            case IInvocationOperation call when ReadPair(call) is { } pair:
                return pair;
            case IInvocationOperation call when IsSplit(whole.Type)
                && Inlinable(call.TargetMethod, call.Instance, call.IsVirtual) is { } method:
                return Inline(call, method, call.Arguments);
            case IPropertyReferenceOperation { Property.GetMethod: { } getter } property when IsSplit(whole.Type)
                && Inlinable(getter, property.Instance, property.IsVirtual()) is { } method:
                return Inline(property, method, property.Arguments);
            default:
                return PartsOf(Keep(Read(whole!)), whole!.Type!, whole);
        }
    }

    private Expr[] ChooseParts(IOperation choice)
    {
        Variable[] parts = DeclareTuple("chosen", choice.Type!, value: null, choice.Syntax);
        if (choice is IConditionalOperation branch)
        {
            AddIf(branch, () => ReadInto(parts, branch.WhenTrue), () => ReadInto(parts, branch.WhenFalse!));
        }
        else
        {
            var table = (ISwitchExpressionOperation)choice;
            From(table.Arms, ReadSubject(table.Value, table));
        }

        return [.. parts.Select(part => new VariableRead(part))];

        void From(IEnumerable<ISwitchExpressionArmOperation> arms, Expr[] subject)
        {
            if (arms.FirstOrDefault() is not { } arm)
            {
                Add(new Fail());
                return;
            }

            using ProgramReader.Nesting nesting = program.Enter(arm);
            Expr matches = MatchesWhen(subject, arm.Pattern, arm.Guard);
            AddIf(matches, () => ReadInto(parts, arm.Value), () => From(arms.Skip(1), subject));
        }
    }

    /// <summary>The library's functions that return two values.</summary>
    private Expr[]? ReadPair(IInvocationOperation call)
    {
        IMethodSymbol method = call.TargetMethod;
        if (!IsSplit(call.Type) || MathRules.Find(method, []) is null)
        {
            return null;
        }

        Expr[] x = [.. ReadArguments(null, call.Arguments).Select(argument => Keep(argument))];
        Expr Divided(BinaryOperatorKind kind) => Keep(Binary(kind, x[0], x[1], x[0].Type, isChecked: false, call));
        Expr Part(string name) => Keep(new Apply(
            MathRules.Find(method.ContainingType.GetMembers(name).OfType<IMethodSymbol>().First(), x)!,
            ScalarType.Double,
            call.Syntax,
            x));

        return method.Name switch
        {
            "SinCos" => [Part("Sin"), Part("Cos")],
            "SinCosPi" => [Part("SinPi"), Part("CosPi")],
            "DivRem" => [Divided(BinaryOperatorKind.Divide), Divided(BinaryOperatorKind.Remainder)],
            _ => throw Unsupported(call),
        };
    }

    /// <summary>The parts of a value that is held whole.</summary>
    private Expr[] PartsOf(Expr whole, ITypeSymbol type, IOperation use)
    {
        IEnumerable<ISymbol?> members = type switch
        {
            INamedTypeSymbol { IsTupleType: true } tuple => tuple.TupleElements.Select(e => e.CorrespondingTupleField!),
            _ when type.GetMembers("Deconstruct") is [IMethodSymbol { IsImplicitlyDeclared: true } positional] =>
                positional.Parameters.Select(parameter => type.GetMembers(parameter.Name).FirstOrDefault()),
            _ => throw new ObstacleException(use, "only tuples and positional records are deconstructed"),
        };
        Expr Part(ISymbol? member) => member is IFieldSymbol
            || (member is IPropertySymbol { GetMethod: { } getter } && getter.IsAutomatic() && !member.IsOverridable())
                ? Keep(Stored(member, "{0:4}." + Syntax.Identifier(member.Name), use, whole))
                : throw Unsupported(use);

        return [.. members.Select(Part)];
    }

    private void Deconstruct(IOperation target, Func<Expr[]> readValues)
    {
        var targets = ((target as IDeclarationExpressionOperation)?.Expression ?? target) as ITupleOperation
            ?? throw Unsupported(target);

        // C# evaluates the targets' indices before the values.
        Place[] places = [.. targets.Elements.Select(PlaceOf)];
        Expr[] values = readValues();
        if (values.Length != places.Length)
        {
            throw Unsupported(target);
        }

        for (int i = 0; i < values.Length; i++)
        {
            IOperation part = targets.Elements[i];
            places[i].Set(part is IDiscardOperation ? values[i] : Coerce(values[i], TypeOf(part), part));
        }
    }
}
