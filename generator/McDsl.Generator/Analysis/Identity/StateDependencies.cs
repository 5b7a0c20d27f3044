using McDsl.Generator.Declarations;
using McDsl.Generator.Specs;

namespace McDsl.Generator.Analysis;

/// <summary>
/// Collects the classes and the static fields that some outputs use. A checkpoint compares their values, and Native AOT
/// hides whatever no code names for reflection.
/// </summary>
internal sealed class StateDependencies(ModelContext model)
{
    private readonly HashSet<(string Type, EquatableArray<string> Members)> _dependencies = [];
    private readonly Dictionary<(string Type, string Field), (string Key, bool IsMarked)> _statics = [];

    public EquatableArray<PairOf> Dependencies =>
    [
        .. _dependencies.OrderBy(one => string.Join(" ", [.. one.Members, one.Type]), StringComparer.Ordinal)
            .Select(one => new PairOf(
                new EnumValue("DynamicallyAccessedMemberTypes", one.Members), new TypeOf(one.Type))),
    ];

    /// <param name="known">The names of the static values that the kernel already gives, and cannot mark.</param>
    public EquatableArray<PairOf> StaticFields(ICollection<string> known) =>
    [
        .. _statics.Where(one => one.Value.IsMarked || !known.Contains(one.Value.Key)).Select(one => one.Key)
            .OrderBy(one => one.Type, StringComparer.Ordinal).ThenBy(one => one.Field, StringComparer.Ordinal)
            .Select(one => new PairOf(new TypeOf(one.Type), one.Field)),
    ];

    public void AddModel()
    {
        foreach (INamedTypeSymbol level in model.Type.SelfAndBaseTypes().Where(CanName))
        {
            KeepMarks(level);
        }
    }

    /// <param name="member">One that the code uses, with its type's arguments.</param>
    /// <param name="isWellKnown">Whether it is of the framework or of McDsl.</param>
    public void Add(ISymbol member, bool isWellKnown)
    {
        if (member.ContainingType is not { } owner || member.ContainingSymbol is not ITypeSymbol || !CanName(owner))
        {
            return;
        }

        if (isWellKnown)
        {
            if (member is IPropertySymbol && owner.NamespaceName() == "Microsoft.Extensions.Options")
            {
                _dependencies.Add((NameOf(owner), ["PublicProperties"]));
            }
        }
        else if (member.IsStatic)
        {
            AddStatic(member, owner);
        }
        else if (!model.Owns(member) && member is not IMethodSymbol { MethodKind: MethodKind.Constructor }
            && owner.TypeKind is TypeKind.Class or TypeKind.Struct)
        {
            _dependencies.Add((NameOf(owner), ["AllFields"]));
            KeepMarks(owner);
        }
    }

    private static bool IsMarked(ISymbol member) =>
        member.GetAttributes().Any(attribute => attribute.AttributeClass.IsNamed("McDsl", "CheckpointIgnoreAttribute"));

    private void AddStatic(ISymbol member, INamedTypeSymbol owner)
    {
        string? field = member switch
        {
            IFieldSymbol { IsConst: false } => member.Name,
            IPropertySymbol { GetMethod: { } getter } when getter.IsAutomatic() => $"<{member.Name}>k__BackingField",
            _ => null,
        };
        if (field is not null)
        {
            _statics[(NameOf(owner), field)] = ($"{owner.Name}.{member.Name}", IsMarked(member));
            KeepMarks(owner);
        }
    }

    private void KeepMarks(INamedTypeSymbol type)
    {
        if (type.GetMembers().OfType<IPropertySymbol>().Any(IsMarked))
        {
            _dependencies.Add((NameOf(type), ["PublicProperties", "NonPublicProperties"]));
        }

        if (type.InstanceConstructors.SelectMany(constructor => constructor.Parameters).Any(IsMarked))
        {
            _dependencies.Add((NameOf(type), ["PublicConstructors"]));
        }
    }

    private string NameOf(INamedTypeSymbol type)
    {
        model.NoteUse(type);
        return Syntax.TypeName(type.WithNullableAnnotation(NullableAnnotation.None));
    }

    // An attribute's argument cannot have a type parameter, nor a tuple's names.
    private bool CanName(ITypeSymbol type) => type is IArrayTypeSymbol array ? CanName(array.ElementType)
        : type is INamedTypeSymbol
        {
            TypeKind: not TypeKind.Error, IsFileLocal: false, IsExtension: false, IsTupleType: false,
            CanBeReferencedByName: true,
        } named
        && model.CanAccess(named) && named.TypeArguments.All(CanName) && !IsRetired(named)
        && (named.ContainingType is null || CanName(named.ContainingType));

    private static bool IsRetired(ITypeSymbol type) => type.GetAttributes().Any(attribute =>
        attribute is { AttributeClass.Name: "ObsoleteAttribute", ConstructorArguments: [_, { Value: true }] });
}
