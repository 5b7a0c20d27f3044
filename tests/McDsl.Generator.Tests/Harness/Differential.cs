using System.Globalization;
using System.Reflection;
using McDsl.Runtime;

namespace McDsl.Generator.Tests;

/// <summary>
/// Compares translated kernels with the model's own C#, sample by sample. The C# is called through reflection, so the
/// expected values owe nothing to generated code.
/// </summary>
internal static class Differential
{
    private const BindingFlags Own =
        BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly;

    /// <summary>Asserts that the model is translated, and agrees with its C#.</summary>
    /// <param name="model">The model's class.</param>
    /// <param name="tolerance">The relative difference allowed. At 0 the bits must match, but for NaN's.</param>
    public static void AssertAgrees(Type model, double tolerance = 0)
    {
        (int translated, List<string> differences) = Compare(model, tolerance);
        Assert.True(differences.Count == 0, string.Join("\n", differences));
        Assert.True(translated > 0, $"{model.Name} has no translated kernel.");
    }

    /// <summary>The number of kernels that are translated, and each one's first difference.</summary>
    public static (int Translated, List<string> Differences) Compare(Type model, double tolerance = 0)
    {
        int translated = 0;
        List<string> differences = [];
        foreach (Type kernel in KernelProbe.KernelsOf(model))
        {
            using var probe = new KernelProbe(Activator.CreateInstance(model), kernel);
            if (probe.Kernel.Traits.HasFlag(KernelTraits.Translated))
            {
                translated++;
                double[][] expected = [.. Enumerable.Range(0, probe.Count).Select(row => Call(model, probe, row))];
                differences.AddRange(Differences(probe, expected, tolerance).Take(1).Select(d => $"{model.Name}.{d}"));
            }
        }

        return (translated, differences);
    }

    public static object ModelAt(Type type, List<(string Name, double[] Values)> inputs)
    {
        object model = Activator.CreateInstance(type);
        foreach ((string name, double[] values) in inputs)
        {
            MemberInfo input = Find(type, name);
            (input as FieldInfo)?.SetValue(model, As(((FieldInfo)input).FieldType, values));
            (input as PropertyInfo)?.SetValue(model, As(((PropertyInfo)input).PropertyType, values));
        }

        return model;
    }

    public static object Evaluate(object model, string output) => Find(model.GetType(), output) switch
    {
        FieldInfo field => field.GetValue(model),
        PropertyInfo property => property.GetValue(model),
        var method => ((MethodInfo)method).Invoke(model, null),
    };

    public static string Describe(List<(string Name, double[] Values)> inputs) =>
        string.Join(", ", inputs.Select(input => $"{input.Name} = {string.Join(" ", input.Values)}"));

    private static IEnumerable<string> Differences(KernelProbe probe, double[][] expected, double tolerance)
    {
        foreach (bool wide in new[] { true, false })
        {
            string Say(int row, string what, int output = 0) =>
                $"{probe.Kernel.Outputs[output]}, {KernelProbe.LanesOf(wide)} lanes: {what} at "
                + Describe(probe.InputsAt(row));

            // Lanes that are not active must neither throw nor disturb the rest.
            bool Returns(int row) => expected[row] is not null;
            foreach (Func<int, bool> isActive in new Func<int, bool>[] { Returns, row => Returns(row) && row % 3 == 0 })
            {
                int[] rows = [.. Enumerable.Range(0, probe.Count).Where(isActive)];
                if (rows.Length > 0 && probe.Evaluate(wide, 0, probe.Count, isActive) is { } thrown)
                {
                    int row = rows.FirstOrDefault(r => probe.Evaluate(wide, r, r + 1, other => other == r) is not null);
                    yield return Say(row, $"only the kernel throws ({thrown.GetType().Name})");
                }

                foreach (int row in rows)
                {
                    for (int output = 0; output < expected[row].Length; output++)
                    {
                        if (!Agree(probe.Output(output, row), expected[row][output], tolerance))
                        {
                            yield return Say(row, $"{probe.Output(output, row)} for {expected[row][output]}", output);
                        }
                    }
                }
            }

            foreach (int row in Enumerable.Range(0, probe.Count).Where(row => !Returns(row)).Take(24))
            {
                if (probe.Evaluate(wide, row, row + 1, other => other == row || Returns(other)) is null)
                {
                    yield return Say(row, "only the C# throws");
                }
            }
        }
    }

    private static bool Agree(double actual, double expected, double tolerance) =>
        (actual.Equals(expected) && (expected != 0 || double.IsNegative(actual) == double.IsNegative(expected)))
        || (tolerance > 0 && double.IsFinite(expected)
            && Math.Abs(actual - expected) <= (tolerance * Math.Abs(expected)) + (4 * double.Epsilon));

    /// <summary>The outputs of one sample, or null if one throws.</summary>
    private static double[] Call(Type type, KernelProbe probe, int row)
    {
        object model = ModelAt(type, probe.InputsAt(row));
        try
        {
            return
            [
                .. probe.Kernel.Outputs.Select(
                    name => Convert.ToDouble(Evaluate(model, name), CultureInfo.InvariantCulture)),
            ];
        }
        catch (TargetInvocationException)
        {
            return null;
        }
    }

    private static MemberInfo Find(Type type, string name) =>
        type.GetMember(name, Own).FirstOrDefault(member => member is not MethodInfo m || m.GetParameters() is [])
        ?? Find(type.BaseType, name);

    private static object As(Type type, double[] values)
    {
        if (!type.IsArray)
        {
            return Convert.ChangeType(values[0], type, CultureInfo.InvariantCulture);
        }

        var array = Array.CreateInstanceFromArrayType(type, values.Length);
        for (int i = 0; i < values.Length; i++)
        {
            array.SetValue(As(type.GetElementType(), [values[i]]), i);
        }

        return array;
    }
}
