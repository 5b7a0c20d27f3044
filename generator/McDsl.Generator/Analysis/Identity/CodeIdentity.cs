using System.Globalization;
using McDsl.Generator.Declarations;
using McDsl.Generator.Specs;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace McDsl.Generator.Analysis;

/// <summary>
/// Finds what a checkpoint or a silo must agree on: a hash of the tokens of all that some outputs reach, and the state
/// that they read and write. Users' checkpoints hold this hash, so it must come out the same in every later version.
/// </summary>
internal sealed class CodeIdentity
{
    private readonly CallGraph _graph;
    private readonly ModelContext _model;
    private readonly Queue<ISymbol> _pending = [];
    private readonly HashSet<ISymbol> _seen = new(SymbolEqualityComparer.Default);
    private readonly SortedSet<string> _changes = new(StringComparer.Ordinal);
    private readonly SortedDictionary<string, (string Member, Term Value)> _statics = new(StringComparer.Ordinal);
    private readonly Queue<SyntaxNode> _unbound = [];
    private readonly StateDependencies _state;
    private ulong _sum;

    private CodeIdentity(CallGraph graph) => (_graph, _model, _state) = (graph, graph.Model, new(graph.Model));

    private string Code => _sum.ToString("x16", CultureInfo.InvariantCulture);

    public static IdentitySpec Of(CallGraph graph, IEnumerable<ISymbol> outputs)
    {
        (ModelContext model, var identity) = (graph.Model, new CodeIdentity(graph));
        IEnumerable<ISymbol> holders = outputs.SelectMany(Symbols.SelfAndOverridden)
            .Concat(model.Type.SelfAndBaseTypes()).Concat(model.Inputs.Select(input => input.Symbol));
        foreach (ISymbol holder in holders)
        {
            identity.Reach(holder);
            foreach (AttributeData attribute in holder.OwnAttributes().Where(a => a.ShortName() != "MonteCarlo"))
            {
                identity.AddAttribute(holder, attribute);
            }
        }

        identity.VisitPending();
        var bound = new IdentitySpec(
            identity.Code,
            [.. identity._changes],
            [.. identity._statics.Where(pair => !identity._changes.Contains(pair.Value.Member))
                .Select(pair => new PairOf(pair.Key, pair.Value.Value))]);
        string[] known = [.. identity._statics.Keys];

        // Release 0.1.0 stopped here, and its checkpoints hold what it had found.
        while (identity._unbound.Count > 0)
        {
            UnboundCode.Meanings(model, identity._unbound.Dequeue()).FindAll(one => !IsWellKnown(one))
                .ForEach(identity.Use);
            identity.VisitPending();
        }

        // A guess must not pass for the hash of code that was seen whole, with which the analyzer compares this.
        if (identity.Code != bound.Code)
        {
            identity.Add(["unbound"]);
        }

        identity._state.AddModel();
        return bound with
        {
            Code = identity.Code,
            FirstCode = identity.Code == bound.Code ? null : bound.Code,
            StaticFields = identity._state.StaticFields(known),
            Dependencies = identity._state.Dependencies,
        };
    }

    private static bool IsWellKnown(ISymbol symbol) =>
        symbol.ContainingAssembly?.Name is not { } assembly || assembly == "McDsl"
        || assembly.Split('.')[0] is "System" or "Microsoft" or "MathNet" or "mscorlib" or "netstandard";

    private static bool IsFixed(ISymbol member) =>
        member is IFieldSymbol { IsReadOnly: true } or IPropertySymbol { SetMethod: null };

    private static string Spell(TypedConstant constant) => constant.Kind == TypedConstantKind.Array
        ? constant.IsNull ? "null" : string.Join(",", constant.Values.Select(Spell))
        : Spell(constant.Value);

    private static string Spell(object? value) => value is double or float
        ? Syntax.Number(BitConverter.DoubleToInt64Bits(Convert.ToDouble(value, CultureInfo.InvariantCulture)))
        : Convert.ToString(value, CultureInfo.InvariantCulture) ?? "";

    private bool CanName(INamedTypeSymbol type) =>
        type is { IsGenericType: false, IsFileLocal: false, IsExtension: false, CanBeReferencedByName: true }
        && _model.CanAccess(type) && (type.ContainingType is null || CanName(type.ContainingType));

    /// <summary>Adds one FNV-1a hash to the sum, so that the order of members does not matter.</summary>
    private void Add(IEnumerable<string> words)
    {
        ulong hash = 14695981039346656037;
        foreach (string word in words)
        {
            for (int i = 0; i <= word.Length; i++)
            {
                hash = unchecked((hash ^ (i < word.Length ? word[i] : ' ')) * 1099511628211);
            }
        }

        _sum = unchecked(_sum + (hash ^ (hash >> 32)));
    }

    private void AddAttribute(ISymbol holder, AttributeData attribute)
    {
        string[] values =
        [
            .. attribute.ConstructorArguments.Select(Spell),
            .. attribute.NamedArguments.Select(pair => Spell(pair.Value)),
        ];
        Add([holder.Name, attribute.ShortName(), .. attribute.NamedArguments.Select(pair => pair.Key), .. values]);
        var reader = new ArgumentReader(_model);
        foreach (AttributeArgument argument in AttributeArgument.Names(attribute))
        {
            Use(reader.Find(argument));
        }
    }

    private void Reach(ISymbol? symbol)
    {
        symbol = ((symbol as IMethodSymbol)?.ReducedFrom ?? symbol)?.OriginalDefinition;
        if (symbol is IMethodSymbol or IPropertySymbol or IFieldSymbol or INamedTypeSymbol && !symbol.IsGenerated()
            && _seen.Add(symbol))
        {
            _pending.Enqueue(symbol);
        }
    }

    private void Use(ISymbol? member)
    {
        Reach(member);
        if (member is IMethodSymbol or IPropertySymbol or IFieldSymbol && !member.IsGenerated())
        {
            _state.Add(member, IsWellKnown(member));
        }
    }

    private void VisitPending()
    {
        while (_pending.Count > 0)
        {
            Visit(_pending.Dequeue());
        }
    }

    private void Visit(ISymbol symbol)
    {
        _model.Cancellation.ThrowIfCancellationRequested();
        INamedTypeSymbol? owner = symbol as INamedTypeSymbol ?? symbol.ContainingType;
        if (symbol is IFieldSymbol { HasConstantValue: true } constant)
        {
            Add([constant.Name, Spell(constant.ConstantValue)]);
        }
        else if (owner is null || IsWellKnown(symbol))
        {
            return;
        }
        else if (!symbol.ContainingAssembly.Is(_model.Type.ContainingAssembly))
        {
            // Its build stands for the code that we cannot see.
            if (CanName(owner))
            {
                _model.NoteUse(owner);
                _statics[$"{symbol.ContainingAssembly.Name}.dll"] = ("", new TypeOf(Syntax.TypeName(owner)));
            }
        }
        else if (symbol is not INamedTypeSymbol)
        {
            VisitSource(symbol);
        }

        if (symbol.IsStatic && symbol is (IFieldSymbol { IsConst: false } or IPropertySymbol { GetMethod: not null }))
        {
            NoteStatic(symbol);
        }
    }

    private void VisitSource(ISymbol symbol)
    {
        Reach(symbol.IsOverridable() ? _model.Resolve(symbol) : null);
        if (symbol is IPropertySymbol property)
        {
            Reach(property.GetMethod);
            Reach(property.SetMethod);
        }

        if (symbol is IMethodSymbol { ContainingSymbol: INamedTypeSymbol } method)
        {
            // The same body means something else once its parameters are reordered or retyped.
            IEnumerable<string> parameters = method.Parameters.Select(p => $"{Syntax.TypeName(p.Type)} {p.Name}");
            Add([method.Name, Syntax.TypeName(method.ReturnType), .. parameters]);
            AddCode(symbol, _model.BodyOf(method));
        }

        // A model's own fields are compared by value. The rest get theirs from code that belongs to the outputs.
        bool isOwn = !symbol.IsStatic && _model.Owns(symbol);
        bool keepsItsStart = !symbol.IsStatic || IsFixed(symbol);
        foreach (SyntaxReference reference in !isOwn && keepsItsStart ? symbol.DeclaringSyntaxReferences : [])
        {
            SyntaxNode syntax = reference.GetSyntax(_model.Cancellation);
            EqualsValueClauseSyntax? start =
                (syntax as VariableDeclaratorSyntax)?.Initializer ?? (syntax as PropertyDeclarationSyntax)?.Initializer;
            if (start is not null)
            {
                AddCode(symbol, _model.SemanticsOf(start.SyntaxTree)?.GetOperation(start, _model.Cancellation));
            }
        }
    }

    private void AddCode(ISymbol owner, IOperation? code)
    {
        if (code is null)
        {
            return;
        }

        Add(code.Syntax.DescendantTokens().Select(token => token.Text.Replace("\r", "")).Prepend(owner.Name));
        CodeNode node = _graph[code];
        if (node.Operations.Exists(operation => operation is IInvalidOperation))
        {
            _unbound.Enqueue(code.Syntax);
        }

        node.Uses.ForEach(Use);
        foreach (IOperation operation in node.Operations)
        {
            NoteChange(operation switch
            {
                IAssignmentOperation { Parent: not IObjectOrCollectionInitializerOperation } assignment
                    when owner is not IMethodSymbol { MethodKind: MethodKind.Constructor } => assignment.Target,
                IIncrementOrDecrementOperation step => step.Target,
                IArgumentOperation { Parameter.RefKind: RefKind.Ref or RefKind.Out } argument => argument.Value,
                IInvocationOperation { Parent: IExpressionStatementOperation, Instance: { } target } call
                    when IsWellKnown(call.TargetMethod) && call.TargetMethod.Name is not ("CopyTo" or "ForEach") =>
                        target,
                _ => null,
            });
            if (operation is IArgumentOperation { ArgumentKind: ArgumentKind.DefaultValue } omitted)
            {
                Add([omitted.Parameter!.Name, Spell(omitted.Value.ConstantValue.Value)]);
            }
        }
    }

    /// <summary>
    /// Only what is static, or lies behind a reference, changes for the caller too. A thread has its own copy of the
    /// rest, whose starting value is a parameter like any other.
    /// </summary>
    private void NoteChange(IOperation? target)
    {
        bool isInside = target?.Parent is IInvocationOperation;
        while (target is IArrayElementReferenceOperation or IPropertyReferenceOperation { Property.IsIndexer: true })
        {
            target = target is IPropertyReferenceOperation indexed
                ? indexed.Instance
                : ((IArrayElementReferenceOperation)target).ArrayReference;
            isInside = true;
        }

        if (target is IMemberReferenceOperation { Member: var member }
            && (isInside || member.IsStatic || !_model.Owns(member)))
        {
            _changes.Add(member.Name);
        }
    }

    // A static whole number or flag that anyone may set is likelier to be a counter or a switch than a parameter.
    private void NoteStatic(ISymbol member)
    {
        ITypeSymbol type = member.ValueType()!;
        bool isData = type is IArrayTypeSymbol || type.IsNamed("McDsl", "Distribution")
            || type.SpecialType is SpecialType.System_Double or SpecialType.System_Single or SpecialType.System_Decimal
            || (IsFixed(member) && type.IsNumber());
        if (isData && (member as IPropertySymbol)?.GetMethod!.IsAutomatic() != false
            && _model.CanAccess(member.GetterOrSelf())
            && member is { CanBeReferencedByName: true, ContainingType: var owner } && CanName(owner))
        {
            _model.NoteUse(member);
            _statics[$"{owner.Name}.{member.Name}"] = (member.Name, MemberValue.Of(member));
        }
    }
}
