using System.Reflection;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace McDsl.Generator.Tests;

/// <summary>
/// Says what a sample of a model meets, with no help from the generator. The model's C# is compiled with a call around
/// each double that it compares or casts, and again with the compiler's own overflow checks.
/// </summary>
internal sealed class NoticeOracle
{
    private const string Recorder = """
        public static class Recorder
        {
            public static EstimateWarnings Met;

            public static double Compared(double x)
            {
                Met |= double.IsNaN(x) ? EstimateWarnings.ComparedNaN : 0;
                return x;
            }

            public static int ToInt(double x) => unchecked((int)Cast(x, int.MinValue, int.MaxValue));

            public static long ToLong(double x) => unchecked((long)Cast(x, long.MinValue, long.MaxValue));

            public static byte ToByte(int x) => unchecked((byte)x);

            private static double Cast(double x, Int128 least, Int128 most)
            {
                Int128 whole = unchecked((Int128)Compared(x));
                Met |= whole < least || whole > most ? EstimateWarnings.IntegerOverflow : 0;
                return x;
            }
        }
        """;

    private readonly Assembly _plain;
    private readonly Assembly _checked;

    public NoticeOracle(string[] sources)
    {
        var project = new UserProject([.. Rewrite(sources, semantics => new Recording(semantics)), Recorder]);
        _plain = Load(project);
        _checked = Load(project with { Options = project.Options.WithOverflowChecks(true) });
    }

    /// <summary>The same models with nothing that excuses a check: no test for NaN, and no cap on a cast.</summary>
    public static string[] WithoutExcuses(string[] sources) => Rewrite(
        [
            .. sources.Select(source => source.Replace("double.IsNaN", "double.IsInfinity")
                .Replace("double.IsFinite", "double.IsInteger")
                .Replace(" or double.NaN", "")),
        ],
        semantics => new Unexcusing(semantics));

    /// <summary>Null if the sample throws.</summary>
    public EstimateWarnings? At(string model, string output, List<(string Name, double[] Values)> inputs)
    {
        bool Throws(Assembly assembly) => Record.Exception(
            () => Differential.Evaluate(Differential.ModelAt(assembly.GetType(model), inputs), output)) is not null;

        FieldInfo met = _plain.GetType("Recorder").GetField("Met");
        met.SetValue(null, EstimateWarnings.None);
        return Throws(_plain)
            ? null
            : (EstimateWarnings)met.GetValue(null) | (Throws(_checked) ? EstimateWarnings.IntegerOverflow : 0);
    }

    private static Assembly Load(UserProject project)
    {
        using var image = new MemoryStream();
        Build.AssertNone(project.Compile().Emit(image).Diagnostics.Where(d => d.Severity == DiagnosticSeverity.Error));
        return Assembly.Load(image.ToArray());
    }

    private static string[] Rewrite(string[] sources, Func<SemanticModel, CSharpSyntaxRewriter> create)
    {
        CSharpCompilation compilation = new UserProject(sources).Compile();
        return
        [
            .. compilation.SyntaxTrees.Take(sources.Length)
                .Select(tree => create(compilation.GetSemanticModel(tree)).Visit(tree.GetRoot()).ToFullString()),
        ];
    }

    private static bool IsDouble(SemanticModel semantics, ExpressionSyntax value) =>
        semantics.GetTypeInfo(value).ConvertedType?.SpecialType == SpecialType.System_Double;

    private sealed class Recording(SemanticModel semantics) : CSharpSyntaxRewriter
    {
        public override SyntaxNode Visit(SyntaxNode node)
        {
            if (node is not ExpressionSyntax value)
            {
                return base.Visit(node);
            }

            bool isCompared = IsDouble(semantics, value) && value.Parent switch
            {
                BinaryExpressionSyntax { OperatorToken.Text: "<" or "<=" or ">" or ">=" or "==" or "!=" } test =>
                    !semantics.GetConstantValue(test).HasValue,
                IsPatternExpressionSyntax or SwitchExpressionSyntax => true,
                _ => false,
            };
            return isCompared ? Call("Compared", base.Visit(node)) : base.Visit(node);
        }

        public override SyntaxNode VisitCastExpression(CastExpressionSyntax node) =>
            (node.Type.ToString(), IsDouble(semantics, node.Expression)) switch
            {
                ("int", true) => Call("ToInt", Visit(node.Expression)),
                ("long", true) => Call("ToLong", Visit(node.Expression)),
                ("byte", _) => Call("ToByte", Visit(node.Expression)),
                _ => base.VisitCastExpression(node),
            };

        private static ExpressionSyntax Call(string method, SyntaxNode value) =>
            SyntaxFactory.ParseExpression($" Recorder.{method}({value}) ");
    }

    private sealed class Unexcusing(SemanticModel semantics) : CSharpSyntaxRewriter
    {
        // Both sides may be one value, which would make it a test.
        public override SyntaxNode VisitBinaryExpression(BinaryExpressionSyntax node) =>
            node.OperatorToken.Text is "==" or "!=" && IsDouble(semantics, node.Left)
                && !semantics.GetConstantValue(node.Right).HasValue
                ? SyntaxFactory.ParseExpression($"{Visit(node.Left)} >= {Visit(node.Right)}")
                : base.VisitBinaryExpression(node);

        public override SyntaxNode VisitArgument(ArgumentSyntax node) =>
            node.Parent.Parent is InvocationExpressionSyntax call && call.Expression.ToString() == "Math.Min"
                && !IsDouble(semantics, node.Expression)
                ? node.WithExpression(SyntaxFactory.ParseExpression($"({Visit(node.Expression)} | 0)"))
                : base.VisitArgument(node);
    }
}
