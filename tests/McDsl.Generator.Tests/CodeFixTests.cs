using System.Text.RegularExpressions;
using McDsl.CodeFixes;
using Microsoft.CodeAnalysis.CodeFixes;

namespace McDsl.Generator.Tests;

/// <summary>In these sources, «before|after» marks what Fix All changes.</summary>
public partial class CodeFixTests
{
    [Fact]
    public Task PartialIsAddedToAModelAndItsContainers() => AssertFixesAll(new AddPartialFix(), """
        // A comment stays above.
        «|partial »record struct Outer
        {
            [MonteCarlo]
            public sealed «|partial »class Inner;

            [MonteCarlo]
            «|partial »record Other;
        }
        """);

    [Fact]
    public Task MonteCarloIsAddedWithPartial() => AssertFixesAll(new AddMonteCarloFix(), """
        /// <summary>A beam.</summary>
        «|[MonteCarlo]
        »public «|partial »class Beam
        {
            [Normal(0, 1)] public double X { get; set; }
            [Mean] public double Y() => X;
        }

        «|[MonteCarlo]
        »partial class Column
        {
            [Mean] public double Y() => 1;
        }
        """);

    [Fact]
    public Task InputsAreMadeSettable() => AssertFixesAll(new MakeSettableFix(), """
        [MonteCarlo]
        partial class Beam
        {
            [Normal(0, 1)] public «readonly |»double A, B;
            [Normal(0, 1)] public double C { get; «|set; »} = 2;
            [Normal(0, 1)] public double D «=>|{ get; set; } =» 3;

            [Normal(0, 1)]
            «static readonly |»double E = 0;
        }
        """);

    [Fact]
    public Task MisreadParametersBecomeMoments() => AssertFixesAll(new UseMomentsFix(), """
        [MonteCarlo]
        partial class Beam
        {
            [LogNormal(«|Mean = »500, «|StandardDeviation = »270, Max = 2000)] public double A;
            [Weibull(«|Mean = »500, «|StandardDeviation = »270)] public double B;
            [Weibull(1000, 1.5)] public double C;
        }
        """);

    [Fact]
    public Task StringsBecomeNameof() => AssertFixesAll(new UseNameofFix(), """
        [MonteCarlo, Shift(«"X"|nameof(X)», 1)]
        partial class Beam
        {
            public double @base = 1;
            [Normal(0, «"base"|nameof(@base)» /* kept */, Max = «"base"|nameof(@base)»)] public double X;
        }
        """);

    [Fact]
    public Task AMissingDistributionIsAddedOnce() => AssertFixesAll(new AddMemberFix(), """
        [MonteCarlo]
        partial class Beam
        {
            [Distribution(nameof(Law))] public double X;
            [Distribution(nameof(Law))] public double Y;
            [Mean, Bias(nameof(X), "Proposal")] public double Z() => X + Y;«|

            private Distribution Law => throw new NotImplementedException();

            private Distribution Proposal => throw new NotImplementedException();»
        }
        """);

    [Fact]
    public Task AMarginIsAddedAndNamed() => AssertFixesAll(new AddMarginFix(), """
        [MonteCarlo]
        partial class Beam
        {
            [Normal(0, 1)] public double X;

            [Probability, AutoBias«|(Margin = nameof(BucklesMargin))»]
            public bool Buckles() => double.IsNaN(X);«|

            // How far a sample is from Buckles: negative exactly where that is true.
            private double BucklesMargin => throw new NotImplementedException();»

            [Probability, AutoBias(«|Margin = nameof(YieldsMargin2)»)]
            public bool Yields => double.IsInfinity(X);«|

            // How far a sample is from Yields: negative exactly where that is true.
            private double YieldsMargin2 => throw new NotImplementedException();»

            public string YieldsMargin = "";
        }
        """);

    [Fact]
    public Task AMissingMarginIsAdded() => AssertFixesAll(new AddMemberFix(), """
        [MonteCarlo]
        partial class Beam
        {
            [Normal(0, 1)] public double X;
            [Probability, AutoBias(Margin = nameof(Reserve))] public bool Fails() => X > 5;«|

            private double Reserve => throw new NotImplementedException();»
        }
        """);

    [Fact]
    public async Task OneFixChangesOnlyItsOwnPlace()
    {
        using var ide = new Ide(new AddPartialFix(), "[MonteCarlo] class A; [MonteCarlo] class B;");
        Assert.Equal("[MonteCarlo] partial class A; [MonteCarlo] class B;", await ide.FixAsync(all: false));
    }

    [Theory]
    [InlineData(typeof(MakeSettableFix), "[Normal(0, 1)] double X => Math.Sqrt(2);")]
    [InlineData(typeof(AddMemberFix), "[Normal(0, nameof(Spread))] double X;")]
    [InlineData(typeof(AddMemberFix), "string Law = \"\"; [Distribution(nameof(Law))] double X;")]
    [InlineData(typeof(AddMemberFix), "[Mean] double Y() => Missing;")]
    public async Task NoFixIsOfferedThatWouldGuessOrLoseCode(Type fix, string members)
    {
        using var ide =
            new Ide((CodeFixProvider)Activator.CreateInstance(fix), $"[MonteCarlo] partial class A {{ {members} }}");
        Assert.Null(await ide.FixAsync(all: false));
    }

    private static async Task AssertFixesAll(CodeFixProvider provider, string marked)
    {
        using var ide = new Ide(provider, Change().Replace(marked, "$1"));
        string after = await ide.FixAsync(all: true);
        Assert.True(Change().Replace(marked, "$2") == after, after);
        var build = new Build(after);
        Build.AssertNone(build.Findings.Where(found => found.Severity == DiagnosticSeverity.Error));
        Assert.NotEmpty(build.Models);
    }

    [GeneratedRegex(@"«(.*?)\|(.*?)»", RegexOptions.Singleline)]
    private static partial Regex Change();
}
