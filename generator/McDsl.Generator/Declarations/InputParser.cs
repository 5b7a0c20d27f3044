using McDsl.Generator.Specs;
using Microsoft.CodeAnalysis.Operations;
using static System.FormattableString;

namespace McDsl.Generator.Declarations;

/// <summary>Finds a model's inputs, its base classes' included, and reads their laws.</summary>
internal sealed class InputParser(ModelContext model)
{
    private readonly ArgumentReader _arguments = new(model);

    public EquatableArray<InputSpec> Parse()
    {
        foreach (ISymbol member in model.Type.SelfAndBaseTypes().Reverse().SelectMany(level => level.GetMembers()))
        {
            Collect(member);
        }

        return [.. model.Inputs.Select(Describe)];
    }

    private void Collect(ISymbol member)
    {
        List<AttributeData> laws = [.. member.OwnAttributes().Where(Attributes.IsInputAttribute)];
        if (laws.Count == 0 || member is not (IFieldSymbol or IPropertySymbol))
        {
            return;
        }

        if (laws.Count > 1)
        {
            model.Report(Rules.TwoLaws, laws[1].Locate(member), member.Name, laws[0].ShortName());
        }

        // [field: Normal(...)] on a property means that property.
        member = member.AsDeclared();
        int overridden = model.Inputs.FindIndex(input => member.SelfAndOverridden().Any(input.Symbol.Is));
        if (overridden >= 0)
        {
            model.Inputs.RemoveAt(overridden);
        }
        else if (model.FindInput(member.Name) is not null)
        {
            model.Report(
                Rules.InputNotSettable,
                member.Locations[0],
                member.Name,
                "a base class has an input of that name; rename one");
            return;
        }

        member = model.Resolve(member);
        model.NoteUse(member);
        model.Inputs.Add(
            new(member, laws[0]) { Field = member is IPropertySymbol property ? FieldBehind(property) : null });
    }

    private IFieldSymbol? FieldBehind(IPropertySymbol property)
    {
        IOperation? Statement(IMethodSymbol? accessor) =>
            accessor is not null && model.BodyOf(accessor) is IBlockOperation { Operations: [var only] } ? only : null;

        IFieldSymbol? FieldOf(IOperation? use) =>
            use is IFieldReferenceOperation { Instance: IInstanceReferenceOperation } own ? own.Field : null;

        IFieldSymbol? written = Statement(property.SetMethod) is IExpressionStatementOperation
        {
            Operation: ISimpleAssignmentOperation { Value: IParameterReferenceOperation value } assignment,
        } && value.Parameter.Name == "value" ? FieldOf(assignment.Target) : null;
        IFieldSymbol? read = FieldOf((Statement(property.GetMethod) as IReturnOperation)?.ReturnedValue);
        bool isOwnField = written?.AssociatedSymbol is not null && property.GetMethod?.IsAutomatic() == true;
        return (isOwnField || written.Is(read)) && !model.Inputs.Exists(input => input.Symbol.Is(written))
            ? written
            : null;
    }

    private InputSpec Describe(ModelInput input)
    {
        AttributeData attribute = input.Attribute;
        string kind = CheckType(input);
        List<Term> arguments = [input.Name];
        if (attribute.AttributeConstructor is null)
        {
            model.NoteCompilerError();
        }
        else if (attribute.ShortName() == "MultivariateNormal")
        {
            List<AttributeArgument> given = AttributeArgument.Positional(attribute);
            arguments.AddRange([.. _arguments.Array(given[0]), .. _arguments.Array(given[1], rank: 2)]);
            return new(
                input.Name, "double", IsArray: true, new("MultivariateNormal", [.. arguments]), FindSetter(input));
        }
        else
        {
            arguments.Add(Truncated(input, ReadLaw(input)));
        }

        if (AttributeArgument.Named(attribute, "Count") is { } count)
        {
            arguments.Add(_arguments.Number(count, Requirement.WholeBetween(1, Limits.MostElements)));
        }

        if (kind != "Real")
        {
            arguments.Add(new EnumValue("InputKind", [kind]));
        }

        return new(
            input.Name,
            Syntax.TypeName(input.ElementType),
            input.IsArray,
            new(input.IsArray ? "InputArray" : "Input", [.. arguments]),
            FindSetter(input));
    }

    /// <summary>Returns the name of its <c>InputKind</c>.</summary>
    private string CheckType(ModelInput input)
    {
        string law = input.Attribute.ShortName();
        bool isJoint = law == "MultivariateNormal";
        bool hasCount = AttributeArgument.Named(input.Attribute, "Count") is not null;
        (string kind, string? fault) = input.ElementType.SpecialType switch
        {
            not SpecialType.System_Double when isJoint => ("Real", "declare it as a double[]"),
            SpecialType.System_Double => ("Real", null),
            SpecialType.System_Int32 or SpecialType.System_Int64 => (
                input.ElementType.SpecialType == SpecialType.System_Int32 ? "Whole32" : "Whole64",
                input.Law is { IsDiscrete: false } ? "that law is continuous, so declare it as a double" : null),
            SpecialType.System_Boolean =>
                ("Flag", law is "Bernoulli" or "Distribution" ? null : "only [Bernoulli] draws a bool"),
            _ => ("Real", "declare it as a double, int, long or bool, or as an array of those"),
        };
        fault ??= input.IsArray == (hasCount || isJoint) ? null
            : input.IsArray ? "an array needs Count, its number of draws"
            : "declare it as an array, to hold its several values";
        if (fault is not null)
        {
            model.Report(Rules.WrongInputType, input.Attribute.Locate(input.Symbol), input.Name, law, fault);
        }

        return kind;
    }

    private Term ReadLaw(ModelInput input)
    {
        AttributeData attribute = input.Attribute;
        List<AttributeArgument> given = AttributeArgument.Positional(attribute);
        if (input.Law is not { } law)
        {
            return _arguments.Distribution(given[0]);
        }

        (AttributeArgument? mean, AttributeArgument? spread) =
            (AttributeArgument.Named(attribute, "Mean"), AttributeArgument.Named(attribute, "StandardDeviation"));
        if (law.MeanForMoments is { } meanRequirement && (given.Count == 0 || (mean ?? spread) is not null))
        {
            if (given.Count > 0 || mean is null || spread is null)
            {
                Refuse(input, "give either its parameters, or both Mean and StandardDeviation");
                return "";
            }

            return new LawCall(
                law.Name + "ByMoments",
                [_arguments.Number(mean, meanRequirement), _arguments.Number(spread, Requirement.Positive)]);
        }

        if (law.TakesList && given is [var weights] && _arguments.NamesArray(weights))
        {
            return new LawCall(law.Name, [.. _arguments.Array(weights)]);
        }

        List<Term> values =
            [.. given.Select((argument, i) => _arguments.Number(argument, law.Parameters[law.TakesList ? 0 : i]))];
        double[] constants = [.. given.Select(_arguments.Constant).OfType<double>()];
        if (law.Relation is var (holds, text) && constants.Length == given.Count && !holds(constants))
        {
            Location culprit = law.TakesList ? attribute.Locate(input.Symbol) : given[given.Count - 1].Location;
            model.Report(Rules.ImpossibleArgument, culprit, law.Name, text);
        }

        if (AttributeArgument.Named(attribute, "Method")?.Constant is { Kind: TypedConstantKind.Enum } method)
        {
            string? name = method.Type!.GetMembers().OfType<IFieldSymbol>()
                .FirstOrDefault(f => Equals(f.ConstantValue, method.Value))?.Name;
            values.Add(new EnumValue("NormalMethod", [name ?? ""]));
            if (name is null)
            {
                Refuse(input, "Method must be a NormalMethod");
            }
        }

        return new LawCall(law.Name, [.. values]);
    }

    private Term Truncated(ModelInput input, Term law)
    {
        AttributeArgument? min = AttributeArgument.Named(input.Attribute, "Min");
        AttributeArgument? max = AttributeArgument.Named(input.Attribute, "Max");
        double Known(AttributeArgument? bound) => (bound is null ? null : _arguments.Constant(bound)) ?? double.NaN;
        bool IsEmpty(double from, double to) => from > to || (from == to && input.Law is { IsDiscrete: false });

        KnownLaw? whole = KnownLaw.Untruncated(input, _arguments);
        if (IsEmpty(Known(min), Known(max)))
        {
            _arguments.Refuse(max!, "Max must be above Min");
        }
        else if (whole is not null && IsEmpty(whole.Lower, Known(max)))
        {
            _arguments.Refuse(max!, Invariant($"Max must be above {whole.Lower}, where the law begins"));
        }
        else if (whole is not null && IsEmpty(Known(min), whole.Upper))
        {
            _arguments.Refuse(min!, Invariant($"Min must be below {whole.Upper}, where the law ends"));
        }

        Term Bound(AttributeArgument? bound, double none) =>
            bound is null ? none : _arguments.Number(bound, Requirement.Number);

        return (min ?? max) is null
            ? law
            : new LawCall("Truncate", [law, Bound(min, double.NegativeInfinity), Bound(max, double.PositiveInfinity)]);
    }

    private HiddenSetter? FindSetter(ModelInput input)
    {
        ISymbol member = input.Symbol;
        IMethodSymbol? setter = (member as IPropertySymbol)?.Accessor(level => level.SetMethod);
        bool isDirect = model.CanReach(member)
            && (setter is null || (!setter.IsInitOnly && model.CanAccess(setter, model.Type)));
        string? fault = member switch
        {
            { IsStatic: true } => "it is static, so threads would share it; make it an instance member",
            IFieldSymbol { IsReadOnly: true } => "it is readonly; remove that",
            IPropertySymbol { IsIndexer: true } => "it is an indexer; use a field or a plain property",
            IPropertySymbol when setter is null => "it has no setter; add one, which may be private",
            { ContainingType.IsGenericType: true } when !isDirect && !member.ContainingType.Is(model.Type) =>
                "its generic base class hides its setter; give it a protected one",
            _ => null,
        };
        if (fault is not null)
        {
            model.Report(Rules.InputNotSettable, member.Locations[0], member.Name, fault);
        }

        ISymbol target = setter ?? member;
        return isDirect
            ? null
            : new(Syntax.TypeName(target.ContainingType), target.MetadataName, IsField: setter is null);
    }

    private void Refuse(ModelInput input, string reason) =>
        model.Report(
            Rules.ImpossibleArgument, input.Attribute.Locate(input.Symbol), input.Attribute.ShortName(), reason);
}
