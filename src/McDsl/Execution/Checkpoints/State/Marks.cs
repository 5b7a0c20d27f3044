using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using McDsl.Model;

namespace McDsl.Execution;

/// <summary>Finds <see cref="CheckpointIgnoreAttribute"/>, on a field or on what the compiler made it for.</summary>
[UnconditionalSuppressMessage("Trimming", "IL2075", Justification = "Generated code keeps the members that have it.")]
internal static class Marks
{
    public const string Advice = "If it cannot change the answer, or you will name another file whenever it does, mark"
        + " the field or property [CheckpointIgnore].";

    private const BindingFlags Declared = ObjectGraph.Own | BindingFlags.Static;

    public static bool Ignores(FieldInfo field)
    {
        string name = ObjectGraph.NameOf(field);
        Type owner = field.DeclaringType!;

        // A field that is written out is taken to belong to the property that it is named after.
        bool IsNamesake(string? other) => string.Equals(other, name.TrimStart('_'), StringComparison.OrdinalIgnoreCase);
        return owner.IsUsers() && (IsMarked(field)
            || owner.GetProperties(Declared).Any(property => IsNamesake(property.Name) && IsMarked(property))
            || owner.GetConstructors(ObjectGraph.Own).SelectMany(constructor => constructor.GetParameters())
                .Any(parameter => IsNamesake(parameter.Name) && IsMarked(parameter)));
    }

    public static bool IgnoresGetter(MethodBase method) => method.IsSpecialName
        && method.DeclaringType!.GetProperties(Declared).Any(one => one.GetMethod == method && IsMarked(one));

    private static bool IsMarked(ICustomAttributeProvider member) =>
        member.IsDefined(typeof(CheckpointIgnoreAttribute), inherit: false);
}
