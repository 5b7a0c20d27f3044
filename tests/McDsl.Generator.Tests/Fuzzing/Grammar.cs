using System.Text.RegularExpressions;
using CsCheck;

namespace McDsl.Generator.Tests;

/// <summary>
/// Writes random models that compile and end, from operations whose vector forms are exact. In a production, #d, #i, #l
/// and #b stand for a double, an int, a long and a bool; #D and #I for variables; and #s, #t and #u for statements.
/// </summary>
internal static partial class Grammar
{
    private const string Model = """
        [MonteCarlo]
        public sealed partial class NAME
        {
            private const bool Always = true;
            private static readonly double[] Table = [0.5, -2, double.NaN, 7];
            private readonly int[][] _rows = [[3, -1], [0, 2], [int.MinValue, 1], [5]];

            [Cauchy(0, 2)] public double X, Y;
            [DiscreteUniform(-3, 5)] public int K;
            [Bernoulli(0.5)] public bool F;
            [Normal(0, 2, Count = 4)] public double[] Z = [];
            public double P { get; init; } = -1.25;
            public int N { get; init; } = 3;
            public bool On { get; init; } = true;

            private double Property => #p;

            [KIND]
            public TYPE Output()
            {
                double a = X, b = P;
                int m = K, n = N, fuel = 0;
                bool f = On;
                double[] w = [1, Y, P, 0];
                (double Low, int High) pair = (P, K);
                double Local(double by) { if (by < 0) return b; b += by; return a--; }
                #3
                return RESULT;
            }

            private double Real(double a, int m)
            {
                double b = 0.5;
                int n = 2, fuel = 0;
                bool f = false;
                #2
                return #h;
            }

            private int Whole(int m, double a, bool f)
            {
                double b = a;
                int n = m, fuel = 0;
                #1
                return #g;
            }

            private static void Order(ref double low, ref double high) { if (low > high) (low, high) = (high, low); }

            private static double Bump(double[] values, int at) => values[at & 3]++;

            private static (double, int) Split(double x, int k) { if (x < 0) return (-x, k); return (x, -k); }
        }
        """;

    private static readonly Dictionary<char, string[]> Leaves = new()
    {
        ['d'] = ["X", "Y", "P", "#D", "#D", "#D", "Z[1]", "Table[3]"],
        ['i'] = ["K", "N", "#I", "#I", "Z.Length"],
        ['l'] = ["(long)#I", "(long)X"],
        ['b'] = ["F", "On", "f", "(X < Y)", "(#D > 0)", "(#I < 2)"],
        ['c'] = ["0.0", "-0.0", "1", "2", "-3", "0.1", "1e308", "5e-324", "0.1f", "3u", "double.NaN", "(1 / 0.0)"],
        ['k'] = ["1", "2", "3", "-1", "-7", "31", "65537", "int.MaxValue", "int.MinValue"],
        ['o'] = ["+", "-", "*"],
        ['r'] = ["<", "<=", ">", ">=", "==", "!="],
        ['s'] = ["#D = #d;", "#D #o= #d;", "#D /= #d;", "#I = #i;", "#I #o= #i;", "#I++;", "f = #b;", "f |= #b;"],
    };

    // Math.Max never meets a constant NaN here, as .NET 10.0.12 then drops the other argument's side effects in the C#.
    private static readonly Dictionary<char, string[]> Branches = new()
    {
        ['d'] =
        [
            "(#d #o #d)", "(#d #o #d #o #d)", "(#d / #d)", "(#d % #d)", "(#d #o #c)", "(#c #o #d)", "(#c / #d)",
            "(-#d)", "(#d % #c)", "(#b ? #d : #d)", "(#b ? #c : #d)", "(Always ? #c : #d)", "(double)#i", "(double)#l",
            "(#d #o #i)", "(double)(float)#d", "Math.Abs(#d)", "Math.Sqrt(#d)", "Math.Min(#d, #d)",
            "Math.Max(#d, -0.0)", "Math.Floor(#d)", "Math.Round(#d)",
            "Math.Round(#d, 1, MidpointRounding.AwayFromZero)", "Math.Pow(#d, 1)",
            "Math.Pow(#d, 1)", "Math.Clamp(#d, -1, 2)", "Math.CopySign(#d, #i)", "Math.FusedMultiplyAdd(#d, #d, #d)",
            "Table[#i & 3]", "Z[#i & 3]", "(#b ? Table[#i % 5] : #d)", "Z.Max()", "(#D = #d)", "(#D++)",
            "(#d switch { < 0 => #d, 0 or double.NaN => #c, _ when #b => #d, _ => #d })",
            "((#b, #i) switch { (true, > 0) => #d, (_, 0) => #c, _ => #d })",
        ],
        ['i'] =
        [
            "(#i #o #i)", "(#i #o #k)", "(#i / #k)", "(#i % #k)", "(#i / (#i | 1))", "(#b ? #i / #i : #i)", "(-#i)",
            "(~#i)", "(#i & #i)", "(#i ^ #k)", "(#i << #k)", "(#i >> #i)", "(#i >>> N)", "(int)#d", "(int)#l",
            "(int)(byte)#i", "(#b ? #k : #i)", "(Always ? 0 : #i)", "Math.Min(#i, #i)", "Math.Abs(#i / 2)",
            "(#b ? checked(#I #o #I) : #i)", "(#b ? Math.Sign(#d) : #k)", "_rows[#i & 3][0]", "(#I++)", "(--#I)",
            "(#i switch { 0 => #i, > 0 and < 3 => #k, _ => #i })",
        ],
        ['l'] = ["(#l #o #l)", "(#l #o #i)", "(#l / 3)", "(#l >> 7)", "(#l << #i)", "(long)#d", "(#b ? #l : #l)"],
        ['b'] =
        [
            "(#d #r #d)", "(#d #r #c)", "(#i #r #i)", "(#i #r #k)", "(#l #r #i)", "(#b && #b)", "(#b || #b)",
            "(#b & #b)", "(#b ^ #b)", "(#b == #b)", "(!#b)", "(#b ? #b : #b)", "(Always || #b)", "double.IsNaN(#d)",
            "(Always ^ #b)", "(#b != false)", "(#b && Always)", "(#b | !Always)", "(!(#d != #d))",
            "(#d #r #c && #d #r #d)", "double.IsFinite(#d)",
            "(#d is > 0 and <= 2 or double.NaN)", "(#i is not (0 or > 3))",
        ],
        ['s'] =
        [
            "#s #s", "#s #s #s", "if (#b) { #s }", "if (#b) { #s } else { #s }", "if (#b) { #s #j }", "if (#b) #j",
            "if (#b) { #s } else if (#b) { #j } else { #s }", "{ double t@ = #d; int k@ = #i; #t #t }",
            "{ double t@ = P; int k@ = 1; #t #t #D += t@ * k@; }",
            "for (int c@ = 0; c@ < N; c@++) { double t@ = #d; int k@ = c@; #u #u }",
            "for (int c@ = #i & 3; c@ >= (#i & 1); c@--) { double t@ = c@; int k@ = c@; #u }",
            "foreach (double e@ in Z) { double t@ = e@; int k@ = 0; #u #u }",
            "while (#b && fuel++ < 9) { double t@ = 1; int k@ = fuel; #u }",
            "do { double t@ = #d; int k@ = 2; #u } while (++fuel < 9 && #b);",
            "for (;;) { if (fuel++ > 5) break; double t@ = 0; int k@ = #i; #u #u }",
            "switch (#i) { case 0: case 2: #s break; case > 3 when #b: if (#b) break; #s #j default: #s break; }",
            "(#D, #I) = (#d, #i);", "Order(ref #D, ref #D);", "(#D, #I) = Split(#d, #i);",
        ],
    };

    // What a method may use that those after it may not, so that none is recursive.
    private static readonly (int Rank, char Kind, string Text)[] Ranked =
    [
        (2, 'i', "Whole(#i, #d, #b)"), (2, 'i', "Whole(N, P, #b)"), (2, 'd', "Property"),
        (3, 'd', "Real(#d, #i)"), (3, 'd', "Real(P, N)"), (3, 'd', "Local(#d)"), (3, 'd', "w[#i & 3]"),
        (3, 'd', "Bump(w, #i)"), (3, 'd', "pair.Low"), (3, 's', "w[#i & 3] #o= #d;"), (3, 's', "w[0] = #d;"),
        (3, 's', "pair = #b ? Split(#d, #i) : (pair.High, #i);"),
    ];

    /// <summary>The source of a class that is named NAME, whose output is a number.</summary>
    public static Gen<string> Models { get; } =
        Whole("Mean", "double", 'd', "#d + a - b + m * n + (f ? w[0] - w[3] : pair.Low * pair.High)");

    /// <summary>Likewise, with an output that is a bool.</summary>
    public static Gen<string> Events { get; } =
        Whole("Probability", "bool", 'b', "#b ^ f ? a + m #r #d : #b && b < #d");

    /// <summary>A model that has the same inputs as the random ones.</summary>
    public static string Inputs => Model[..Model.IndexOf("private double Property", StringComparison.Ordinal)]
        + "[Mean] public double Output() => X; }";

    private static Gen<string> Whole(string kind, string type, char returns, string result) => Expand(
        Model.Replace("KIND", kind).Replace("TYPE", type).Replace("RESULT", result),
        new(Rank: 3, Depth: 3, Scopes: 0, InLoop: false, returns));

    private static Gen<string> Expand(string text, Context context) => Hole().Split(text)
        .Select((piece, i) => i % 2 == 0
            ? Gen.Const(piece.Replace("@", $"{context.Scopes}", StringComparison.Ordinal))
            : Fill(piece[0], context))
        .Aggregate((before, next) => before.Select(next, string.Concat));

    private static Gen<string> Fill(char hole, Context context) => hole switch
    {
        >= '1' and <= '3' => Expand("#s\n        #s", context with { Rank = hole - '0', Depth = hole - '0' + 1 }),
        'h' => Fill('d', context with { Rank = 2 }),
        'g' => Fill('i', context with { Rank = 1 }),
        'p' => Gen.OneOfConst("X * P", "F ? Y : P", "P / N", "Z[K & 3]"),
        'D' => Variable(["a", "b"], "t", context),
        'I' => Variable(["m", "n"], "k", context),
        't' or 'u' => Fill('s', context with { Scopes = context.Scopes + 1, InLoop = context.InLoop || hole == 'u' }),
        'j' => Gen.OneOfConst<string>(
            [
                .. Enumerable.Repeat($"return #{context.Rank switch { 1 => 'i', 2 => 'd', _ => context.Returns }};", 3),
                "throw new InvalidOperationException();",
                .. Enumerable.Repeat("break;", context.InLoop ? 4 : 0),
                .. Enumerable.Repeat("continue;", context.InLoop ? 4 : 0),
            ]).SelectMany(text => Expand(text, context)),
        _ => Gen.Int[0, 3].SelectMany(luck => Gen.OneOfConst(Productions(hole, context, luck)))
            .SelectMany(text => Expand(text, context with { Depth = Deeper(hole, text, context.Depth) })),
    };

    private static string[] Productions(char hole, Context context, int luck) =>
        context.Depth <= 0 || luck == 0 || !Branches.TryGetValue(hole, out string[] branches)
            ? Leaves[hole]
            : [.. branches, .. Ranked.Where(r => r.Kind == hole && r.Rank <= context.Rank).Select(r => r.Text)];

    // A simple statement's expression gets a depth of its own, however deep the statement is.
    private static int Deeper(char hole, string text, int depth) =>
        hole == 's' && Leaves['s'].Contains(text) ? 2 : depth - 1;

    private static Gen<string> Variable(string[] outermost, string prefix, Context context) =>
        Gen.OneOfConst<string>([.. outermost, .. Enumerable.Range(0, context.Scopes).Select(scope => prefix + scope)]);

    [GeneratedRegex("#(.)")]
    private static partial Regex Hole();

    private sealed record Context(int Rank, int Depth, int Scopes, bool InLoop, char Returns);
}
