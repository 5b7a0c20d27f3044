using System.Buffers.Binary;
using System.Reflection;
using System.Reflection.Emit;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;
using System.Text.RegularExpressions;
using McDsl.Distributions;
using McDsl.Tests.Distributions;

namespace McDsl.Tests;

/// <summary>No result may depend on the platform's math library.</summary>
public partial class PlatformMathTests
{
    private const BindingFlags Declared = BindingFlags.DeclaredOnly | BindingFlags.Public | BindingFlags.NonPublic
        | BindingFlags.Static | BindingFlags.Instance;

    private static readonly Dictionary<short, OpCode> Instructions = typeof(OpCodes).GetFields()
        .Select(field => (OpCode)field.GetValue(null)).ToDictionary(code => code.Value);

    [Fact]
    public void OnlyTheFirstReleasesTrigonometryCallsIt()
    {
        ILookup<bool, string> calls = (
            from type in typeof(Distribution).Assembly.GetTypes()
            from caller in type.GetMembers(Declared).OfType<MethodBase>()
            from callee in Callees(caller)
            where DependsOnThePlatform(callee)
            select (type, Text: $"{type.Name}.{caller.Name} calls {callee.DeclaringType.Name}.{callee.Name}"))
            .ToLookup(call => call.type == typeof(Trigonometry), call => call.Text);
        Assert.Contains("Trigonometry.Sin calls Math.Sin", calls[true]);
        Assert.True(!calls[false].Any(), $"Use ScalarMath or Repeatable where\n{string.Join('\n', calls[false])}");
    }

    [Fact]
    public void EveryLawHasTheBitsOfTheFirstRelease() => Assert.Equal(
        File.ReadLines(Path.Combine(AppContext.BaseDirectory, "Distributions", "first-release.tsv")).Skip(1),
        LawBits.Lines());

    [Fact]
    public void AnotherMathLibraryChangesNoLawAndNoDesign()
    {
        (string, string) withoutFma = ("GLIBC_TUNABLES", "glibc.cpu.hwcaps=-FMA,-AVX2,-FMA4");
        Assert.Equal(PlatformReport.Laws(), Report("laws", withoutFma));
        Assert.Equal(Report("runs"), Report("runs", withoutFma));

        // Elsewhere the setting does nothing, and the script that compares platforms takes this test's place.
        if (Fma.IsSupported && RuntimeInformation.RuntimeIdentifier == "linux-x64")
        {
            Assert.NotEqual([PlatformReport.Library()], Report("library", withoutFma));
        }
    }

    [Fact]
    public void TheFirstReleasesTrigonometryReachesEveryLawThatIsMadeFromAnother()
    {
        Distribution cauchy = Distribution.Cauchy(0, 1), gamma = Distribution.Gamma(2, 1);
        Distribution old = cauchy.AsInFirstRelease();
        Assert.All(
            cauchy.Draws(20_000), x => Assert.Equal(Math.Atan2(1, Math.Abs(x)) / Math.PI, old.Cdf(-Math.Abs(x))));

        Func<Distribution, Distribution>[] makers =
        [
            law => law.Truncate(1, 4),
            law => Distribution.Mixture((1, law), (2, Distribution.Normal(0, 1))),
            law => Distribution.Rejection(x => x is > 1 and < 2 ? 1 : 0, law, 20),
        ];
        foreach (Func<Distribution, Distribution> make in makers)
        {
            (Distribution with, Distribution without) = (make(cauchy), make(gamma));
            Assert.NotSame(with, with.AsInFirstRelease());
            Assert.Equal(make(old).Draws(64), with.AsInFirstRelease().Draws(64));
            Assert.Same(without, without.AsInFirstRelease());
        }
    }

    [Fact]
    public void AStableLawDiffersFromTheFirstReleasesOnlyInRounding()
    {
        Distribution law = Distribution.FromMathNet(new MathNet.Numerics.Distributions.Stable(1.5, 0.3, 1, 0));
        (double[] now, double[] then) = (law.Draws(1000), law.AsInFirstRelease().Draws(1000));
        Assert.NotEqual(then, now);
        Assert.All(then, (x, i) => Laws.AssertClose(x, now[i], 1e-14, 1e-15));
    }

    private static string[] Report(string part, params (string, string)[] variables) =>
        Command.Dotnet(AppContext.BaseDirectory, ["McDsl.Tests.dll", "platform", part], variables)
            .Split('\n', StringSplitOptions.RemoveEmptyEntries);

    // Of Math.NET, the laws that a user hands over may be called, and its table of Gauss-Legendre nodes.
    private static bool DependsOnThePlatform(MethodBase method) => method.DeclaringType?.Namespace switch
    {
        "System" or "System.Numerics" or "System.Runtime.Intrinsics" => PlatformFunction().IsMatch(method.Name),
        "MathNet.Numerics.Distributions" => method.IsStatic,
        "MathNet.Numerics.Integration" => method.DeclaringType.Name != "GaussLegendreRule",
        var other => other?.StartsWith("MathNet", StringComparison.Ordinal) == true,
    };

    // The framework computes SinPi, CosPi, TanPi and Hypot itself, and the integers' Log2 is exact.
    [GeneratedRegex("^(A?(sin|cos|tan)h?|A(sin|cos|tan)2?Pi|SinCos|Atan2|Cbrt|RootN|Pow|Exp(2|10)?(M1)?|Log(2|10)?(P1)?"
        + "|.*Estimate|Lerp)$", RegexOptions.IgnoreCase)]
    private static partial Regex PlatformFunction();

    private static IEnumerable<MethodBase> Callees(MethodBase caller)
    {
        byte[] code = caller.GetMethodBody()?.GetILAsByteArray() ?? [];
        for (int at = 0; at < code.Length;)
        {
            OpCode instruction = Instructions[(short)(code[at] == 0xFE ? 0xFE00 | code[at + 1] : code[at])];
            at += instruction.Size;
            int operand = at + 4 <= code.Length ? BinaryPrimitives.ReadInt32LittleEndian(code.AsSpan(at)) : 0;
            if (instruction.OperandType == OperandType.InlineMethod
                && caller.Module.ResolveMethod(
                    operand,
                    caller.DeclaringType.GetGenericArguments(),
                    caller.IsGenericMethod ? caller.GetGenericArguments() : null) is var callee
                && (callee as MethodInfo)?.ReturnType != typeof(int))
            {
                yield return callee;
            }

            at += instruction.OperandType switch
            {
                OperandType.InlineNone => 0,
                OperandType.ShortInlineBrTarget or OperandType.ShortInlineI or OperandType.ShortInlineVar => 1,
                OperandType.InlineVar => 2,
                OperandType.InlineI8 or OperandType.InlineR => 8,
                OperandType.InlineSwitch => 4 + (4 * operand),
                _ => 4,
            };
        }
    }
}
