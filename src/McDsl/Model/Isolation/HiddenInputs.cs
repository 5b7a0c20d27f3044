using System.Diagnostics.CodeAnalysis;
using System.Reflection;

namespace McDsl.Model;

/// <summary>
/// Finds inputs that the generator could not: those of a subclass that is no model, and those that are private to a
/// base class in another assembly. Nothing would draw them, and the outputs would read their defaults.
/// </summary>
internal static class HiddenInputs
{
    [UnconditionalSuppressMessage("Trimming", "IL2070", Justification = "Members that were trimmed go unchecked.")]
    [UnconditionalSuppressMessage("Trimming", "IL2075", Justification = "Members that were trimmed go unchecked.")]
    public static void RequireNone(Type model, InputSet inputs)
    {
        HashSet<string> known = [.. Enumerable.Range(0, inputs.Count).Select(index => inputs[index].Name)];
        for (Type? level = model; level is not null; level = level.BaseType)
        {
            MemberInfo[] members = [.. level.GetFields(ObjectGraph.Own), .. level.GetProperties(ObjectGraph.Own)];
            if (members.Where(IsInput).Select(ObjectGraph.NameOf).Except(known).FirstOrDefault() is { } lost)
            {
                throw new InvalidOperationException(
                    $"Nothing draws the input {level.Name}.{lost}. Make {model.Name} a partial class marked"
                    + " [MonteCarlo], and if the input is in another assembly, make it protected or public.");
            }
        }
    }

    private static bool IsInput(MemberInfo member) => member.IsDefined(typeof(InputAttribute), inherit: false)
        || member.IsDefined(typeof(MultivariateNormalAttribute), inherit: false);
}
