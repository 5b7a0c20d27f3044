namespace McDsl.Generator.Tests;

public class TranslationTests
{
    // A few functions in a row, each within 2 ulp.
    private const double Approximate = 1e-14;

    public static TheoryData<string> ExactModels => Corpus.ModelsIn("Exact");

    public static TheoryData<string> ApproximateModels => Corpus.ModelsIn("Approximate");

    public static TheoryData<string> LaneModels => Corpus.ModelsIn("LaneByLane");

    [Theory]
    [InlineData("Exact")]
    [InlineData("Approximate")]
    [InlineData("LaneByLane")]
    [InlineData("Scalar")]
    public void OnlyTheMarkedConstructsLeaveTheVectorPath(string folder) =>
        Markup.AssertFindings(Corpus.Build(folder), Corpus.Read(folder));

    [Theory]
    [MemberData(nameof(ExactModels))]
    public void ExactOperationsKeepTheirBits(string model) =>
        Differential.AssertAgrees(Corpus.Build("Exact").Assembly.GetType(model));

    [Theory]
    [MemberData(nameof(ApproximateModels))]
    public void TranscendentalFunctionsAgreeClosely(string model) =>
        Differential.AssertAgrees(Corpus.Build("Approximate").Assembly.GetType(model), Approximate);

    [Theory]
    [MemberData(nameof(LaneModels))]
    public void CallsMadeLaneByLaneKeepTheirBits(string model) =>
        Differential.AssertAgrees(Corpus.Build("LaneByLane").Assembly.GetType(model));

    // The JIT folds a function's tests on a constant operand, and has been known to fold them wrongly.
    [Theory]
    [InlineData("Math.Pow({0}, {1})")]
    [InlineData("Math.Atan2({0}, {1})")]
    [InlineData("double.Hypot({0}, {1})")]
    [InlineData("Math.Log({0}, {1})")]
    [InlineData("{0} % {1}")]
    [InlineData("Math.Min({0}, {1})")]
    [InlineData("Math.Max({0}, {1})")]
    [InlineData("double.MinNumber({0}, {1})")]
    [InlineData("double.MaxNumber({0}, {1})")]
    [InlineData("Math.MinMagnitude({0}, {1}) + 3 * Math.MaxMagnitude({0}, {1})")]
    [InlineData("double.MinMagnitudeNumber({0}, {1}) + 3 * double.MaxMagnitudeNumber({0}, {1})")]
    public void AFunctionIsRightWithAConstantOnEitherSide(string call)
    {
        // There is nothing to compare MaxNumber(-0.0, X) with: .NET 10.0.12 gets the C# itself wrong.
        string zero = call.Contains("MaxNumber") ? "0.0" : "-0.0";
        string[] constants = ["0.0", zero, "1", "-1", "2.5", "-3", "1 / 0.0", "-1 / 0.0", "double.NaN"];
        IEnumerable<string> outputs = constants.SelectMany(constant => new[]
        {
            call.Replace("{0}", $"({constant})").Replace("{1}", "X"),
            call.Replace("{0}", "X").Replace("{1}", $"({constant})"),
        }).Select((formula, i) => $"[Mean] public double Y{i}() => {formula};");
        var build = new Build(
            $"[MonteCarlo] public partial class Model {{ [Cauchy(0, 2)] public double X; {string.Concat(outputs)} }}");
        Differential.AssertAgrees(build.Models.Single(), Approximate);
    }

    [Fact]
    public void OutputsOnTheScalarPathGiveTheirMean()
    {
        object model = Corpus.Build("Scalar").Create("Untranslated");
        string[] outputs =
            [.. model.GetType().GetMethods().Where(m => m.IsDefined(typeof(MeanAttribute), false)).Select(m => m.Name)];
        Assert.Equal(11, outputs.Length);
        Assert.All(outputs, output => Estimates.AssertNear(1.5, Estimates.Mean(model, output, threads: 2)));
    }

    [Fact]
    public void CheckedProjectsKeepTheirBitsAndTheirExceptions()
    {
        var project = new UserProject([.. Corpus.Read("Exact").Where(source => source.Contains("class Integers"))]);
        var build = new Build(project with { Options = project.Options.WithOverflowChecks(true) });
        Assert.All(build.Models, model => Differential.AssertAgrees(model));
    }

    [Fact]
    public void TheComparisonSeesADifferenceOfOneUlp()
    {
        Type model = Corpus.Build("Approximate").Assembly.GetType("Transcendentals");
        Assert.NotEmpty(Differential.Compare(model, tolerance: 0).Differences);
    }
}
