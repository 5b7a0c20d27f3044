using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace McDsl.Generator.Analysis;

// New objects: the code that makes them, and what is kept in them.
internal sealed partial class EffectScanner
{
    // The most troublesome owner of anything that has been kept.
    private Owner _keeps;

    /// <summary>
    /// Notes references that are put where we do not follow them, so that they may be written through.
    /// </summary>
    private void Hold(IEnumerable<IOperation> values)
    {
        foreach (IOperation value in values)
        {
            Hold(_frame.Of(value), value);
        }
    }

    private void Hold(Origin origin, IOperation value)
    {
        _keeps = origin.Owner > _keeps ? origin.Owner : _keeps;
        if (origin.Owner == Owner.ModelArray)
        {
            _effects.ScratchArrays.UnionWith(origin.Names!.Split(' '));
        }
        else if (origin.Owner == Owner.Model)
        {
            Opaque(value, HandsOverModel);
        }
    }

    private void Create(IObjectCreationOperation creation, IMethodSymbol constructor)
    {
        Construct(creation, constructor, creation.Arguments);

        // The new object may be called through a base class or an interface, by us or by a library.
        INamedTypeSymbol type = constructor.ContainingType;
        if (!type.DeclaringSyntaxReferences.IsEmpty)
        {
            IEnumerable<ISymbol?> reachable = type.SelfAndBaseTypes().SelectMany(level => level.GetMembers())
                .Where(member => member.IsOverride)
                .Concat(type.AllInterfaces.SelectMany(contract => contract.GetMembers())
                    .Select(type.FindImplementationForInterfaceMember));
            foreach (IMethodSymbol method in reachable.OfType<IMethodSymbol>())
            {
                Enqueue(_frame.Enter(method, null, []));
            }
        }
    }

    private void Construct(IOperation call, IMethodSymbol constructor, ImmutableArray<IArgumentOperation> arguments)
    {
        NoteUse(constructor, call.Syntax.GetLocation());
        IEnumerable<IOperation> values = arguments.Select(argument => argument.Value);
        if (constructor.ContainingAssembly.Is(_model.Compilation.Assembly))
        {
            Enqueue(_frame.Enter(constructor, null, arguments, IsLocked(call)));
            Hold(values);
        }
        else if (constructor.ContainingType.NamespaceName() == "System.Collections.Generic")
        {
            HandOver(call, constructor, values, CallEffect.Reads);
            Hold(values.Where(value => MayStore(constructor, value)));
        }
        else
        {
            HandOver(call, constructor, values, CallEffect.Unknown);
        }
    }

    /// <summary>What a constructor runs before its body: the members' initializers, and another constructor.</summary>
    private List<IOperation> Initializers(IMethodSymbol constructor)
    {
        IEnumerable<SyntaxNode> Declarations(ISymbol symbol) =>
            symbol.DeclaringSyntaxReferences.Select(declaration => declaration.GetSyntax(_model.Cancellation));

        INamedTypeSymbol type = constructor.ContainingType;
        if (type.BaseType?.InstanceConstructors.FirstOrDefault(other => other.Parameters.IsEmpty) is { } inherited
            && !type.BaseType.DeclaringSyntaxReferences.IsEmpty)
        {
            Enqueue(_frame.Enter(inherited, null, []));
        }

        IEnumerable<SyntaxNode?> chained = Declarations(constructor).Select(node => node switch
        {
            ConstructorDeclarationSyntax declaration => (SyntaxNode?)declaration.Initializer,
            TypeDeclarationSyntax primary => primary.BaseList?.Types[0] as PrimaryConstructorBaseTypeSyntax,
            _ => null,
        });
        IEnumerable<SyntaxNode> values = type.GetMembers()
            .Where(member => member is IFieldSymbol or IPropertySymbol && !member.IsStatic)
            .SelectMany(Declarations)
            .Where(node => node is not ParameterSyntax)
            .SelectMany(node => node.ChildNodes().OfType<EqualsValueClauseSyntax>());
        return
        [
            .. chained.Concat(values).OfType<SyntaxNode>()
                .Select(node => _model.SemanticsOf(node.SyntaxTree)?.GetOperation(node, _model.Cancellation))
                .OfType<IOperation>(),
        ];
    }
}
