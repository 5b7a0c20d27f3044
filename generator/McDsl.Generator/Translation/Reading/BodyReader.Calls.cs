using McDsl.Generator.Emit;
using McDsl.Generator.Parsing;
using Microsoft.CodeAnalysis.Operations;

namespace McDsl.Generator.Translation;

internal sealed partial class BodyReader
{
    private readonly HashSet<IMethodSymbol> _inlining = new(SymbolEqualityComparer.Default);

    private Expr ReadCall(IOperation call, IMethodSymbol method, IOperation? instance, ImmutableArray<IArgumentOperation> arguments, bool isVirtual)
    {
        bool isLocal = method.MethodKind == MethodKind.LocalFunction, onModel = IsModel(instance);
        method = isVirtual && onModel ? _model.Resolve(method) : method;
        string name = (method.AssociatedSymbol ?? method).Name;
        if (_model.BodyOf(method) is not { } body || (isVirtual && !onModel && instance?.Type?.IsSealed != true))
        {
            return ReadLibraryCall(call, method, instance, arguments)
                ?? CallPerSample(call, method, instance, arguments, new(call.Syntax.GetLocation(), $"'{name}' has no source in this project and no vector form"));
        }

        bool sharesVariables = HasReferenceParameters(method) || (isLocal && (_self is not null || Captures(method, body)));
        if (sharesVariables && (isLocal || instance is null || onModel))
        {
            return Inline(call, method, body, arguments);
        }

        Function function;
        try
        {
            if (HasReferenceParameters(method))
            {
                throw new ObstacleException(call, $"'{name}' has ref or out parameters");
            }

            function = program.Read(method, instance is null || onModel || isLocal ? null : program.TypeOf(method.ContainingType, call.Syntax));
        }
        catch (ObstacleException exception) when (!isLocal)
        {
            return CallPerSample(call, method, instance, arguments, exception.Obstacle);
        }

        bool passesSelf = instance is not null && !onModel && !isLocal;
        return new Call(function, ReadArguments(passesSelf ? () => Read(instance!) : null, arguments));
    }

    private static bool HasReferenceParameters(IMethodSymbol method) => method.Parameters.Any(parameter => parameter.RefKind != RefKind.None);

    private static bool Captures(IMethodSymbol function, IOperation body) => body.Descendants().Any(operation => operation switch
    {
        ILocalReferenceOperation { Local: { IsConst: false } local } => !local.ContainingSymbol.Is(function),
        IParameterReferenceOperation { Parameter.ContainingSymbol: IMethodSymbol owner } => !owner.Is(function) && owner.MethodKind != MethodKind.Constructor,
        IInvocationOperation { TargetMethod: { MethodKind: MethodKind.LocalFunction, IsStatic: false } } => true,
        _ => false,
    });

    /// <summary>Evaluates the receiver and then the arguments as they are written, and returns them as they are declared.</summary>
    private Expr[] ReadArguments(Func<Expr>? receiver, ImmutableArray<IArgumentOperation> arguments)
    {
        Func<Expr>[] first = receiver is null ? [] : [receiver];
        Expr[] values = InOrder(first.Concat(arguments.Select(argument => (Func<Expr>)(() => Read(argument.Value)))));
        IEnumerable<int> declared = Enumerable.Range(0, arguments.Length).OrderBy(i => arguments[i].Parameter!.Ordinal);
        return [.. values.Take(first.Length), .. declared.Select(i => values[first.Length + i])];
    }

    private Expr? ReadLibraryCall(IOperation call, IMethodSymbol method, IOperation? instance, ImmutableArray<IArgumentOperation> arguments)
    {
        if (MathRules.Find(method, []) is not null)
        {
            Expr[] operands = ReadArguments(null, arguments);
            return new Apply(MathRules.Find(method, operands)!, TypeOf(call), call.Syntax, operands);
        }

        if (method is { Name: "GetLength", ContainingType.SpecialType: SpecialType.System_Array })
        {
            return new Apply(new("length", "{0:4}.GetLength({1})") { MayThrow = true }, ScalarType.Int, call.Syntax, InOrder(instance!, arguments[0].Value));
        }

        IOperation? items = arguments is [{ Value: IConversionOperation widened }] ? widened.Operand : null;
        bool isInput = items is IMemberReferenceOperation member && IsModel(member.Instance) && _model.FindInput(member.Member) is not null;
        return isInput && method.ContainingType.IsNamed("System.Linq", "Enumerable") && method.Name is "Sum" or "Average" or "Min" or "Max"
            && items!.Type is IArrayTypeSymbol { ElementType.SpecialType: SpecialType.System_Double }
            ? Aggregate(call, method.Name, items)
            : null;
    }

    /// <summary>LINQ's aggregates of an array input, whose elements are never NaN.</summary>
    private Expr Aggregate(IOperation call, string name, IOperation collection)
    {
        Expr items = Read(collection);
        ListRules list = ListRules.For(collection.Type)!;
        (List<Stmt> start, Expr condition, List<Stmt> step, Expr element) = CountThrough(items, collection);
        var total = new Variable(Syntax.Camel(name), ScalarType.Double, call.Syntax);
        Expr soFar = new VariableRead(total), first = new Apply(list.Element, ScalarType.Double, call.Syntax, items, Constant(0));
        Expr next = name is "Sum" or "Average"
            ? Binary(BinaryOperatorKind.Add, soFar, element, ScalarType.Double, isChecked: false, call)
            : new Apply(new(name, $"double.{name}({{0}}, {{1}})", $"{Library.Vector}.{name}Native({{0}}, {{1}})"), ScalarType.Double, call.Syntax, soFar, element);
        Add(new Declare(total, name is "Sum" or "Average" ? Constant(0.0) : first));
        Add(new Loop(start, condition, new([new Assign(total, next)], new("iterating")), step, new("looping")));
        if (name != "Average")
        {
            return soFar;
        }

        // The average of nothing throws.
        Add(new Discard(first));
        Expr count = Convert(new Apply(list.Length, ScalarType.Int, call.Syntax, items), ScalarType.Double, isChecked: false, call.Syntax);
        return Binary(BinaryOperatorKind.Divide, soFar, count, ScalarType.Double, isChecked: false, call);
    }

    /// <summary>Keeps a call as it is, to be made for each active lane.</summary>
    /// <exception cref="ObstacleException">With the same obstacle, if not even that can be done.</exception>
    private Apply CallPerSample(IOperation call, IMethodSymbol method, IOperation? instance, ImmutableArray<IArgumentOperation> arguments, Obstacle why)
    {
        ISymbol member = method.AssociatedSymbol ?? method;
        if (!ScalarType.Of(method.ReturnType).FitsLanes || HasReferenceParameters(method) || !method.TypeArguments.All(program.CanName))
        {
            throw new ObstacleException(why);
        }

        string owner = "";
        Expr[] operands;
        try
        {
            bool hasReceiver = instance is not null && !IsModel(instance);
            Expr[] ReadReceiver()
            {
                (owner, Expr[] receiver) = ReadOwner(call, member, instance, "ModelAt(samples.Lane(lane))");
                return receiver;
            }

            operands = hasReceiver ? ReadArguments(() => ReadReceiver()[0], arguments) : [.. ReadReceiver(), .. ReadArguments(null, arguments)];
        }
        catch (ObstacleException)
        {
            throw new ObstacleException(why);
        }

        string holes = string.Join(", ", method.Parameters.Select((parameter, i) => ProgramReader.Hole(parameter, i + operands.Length - method.Parameters.Length)));
        string generic = method.IsGenericMethod ? $"<{string.Join(", ", method.TypeArguments.Select(Syntax.TypeName))}>" : "";
        string text = member switch
        {
            IPropertySymbol { IsIndexer: true } => $"{owner}[{holes}]",
            IPropertySymbol => $"{owner}.{Syntax.Identifier(member.Name)}",
            _ => $"{owner}.{Syntax.Identifier(member.Name)}{generic}({holes})",
        };
        var rule = new Rule(member is IPropertySymbol { IsIndexer: true } ? "item" : member.Name, Yielding(method.ReturnType, text)) { PerSample = why, Cost = Costs.Heavy };
        return new(rule, ScalarType.Of(method.ReturnType), call.Syntax, operands);
    }

    /// <summary>Copies a method's body into its caller, where it can share the caller's variables.</summary>
    private Expr Inline(IOperation call, IMethodSymbol method, IOperation body, ImmutableArray<IArgumentOperation> arguments)
    {
        method = method.OriginalDefinition;
        if (method.IsGenericMethod || method.IsAsync || method.RefKind != RefKind.None || _inlining.Contains(method))
        {
            throw new ObstacleException(call, $"'{method.Name}' is recursive, generic or async, or returns a reference");
        }

        List<(IParameterSymbol Parameter, Variable Variable)> bound = [];
        foreach (IArgumentOperation argument in arguments)
        {
            IParameterSymbol parameter = method.Parameters[argument.Parameter!.Ordinal];
            bool isAlias = parameter.RefKind is RefKind.Ref or RefKind.Out
                || (parameter.RefKind != RefKind.None && argument.Value is ILocalReferenceOperation { Local.IsConst: false });
            Variable? variable = isAlias ? TargetOf(argument.Value) : null;
            if (variable is null)
            {
                variable = new(parameter.Name, program.TypeOf(parameter.Type, argument.Syntax), argument.Syntax);
                Add(new Declare(variable, isAlias ? null : Read(argument.Value)));
            }

            bound.Add((parameter, variable));
        }

        bound.ForEach(pair => _variables[pair.Parameter] = pair.Variable);
        Variable? result = method.ReturnsVoid ? null : new(Syntax.Camel(method.Name), TypeOf(call), call.Syntax);
        (Label End, Variable? Result) outer = _return, inner = _return = (new("in" + method.Name), result);
        _inlining.Add(method);
        try
        {
            Scope scope = ScopeOf(Block(() => ReadStatement(body)), inner.End);
            if (result is not null)
            {
                Add(new Declare(result, null));
            }

            Add(scope);
        }
        finally
        {
            _inlining.Remove(method);
            _return = outer;
        }

        return result is null ? new Literal(ScalarType.Void, null, "") : new VariableRead(result);
    }
}
