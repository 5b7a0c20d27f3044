using System.Xml.Linq;
using ScottPlot;

namespace McDsl.Plotting.Tests;

public class ReportTests
{
    private static readonly Square Model = new();

    [Theory]
    [InlineData("</text></svg><script>a()</script>")]
    [InlineData("\"'><img src=x onerror=a()>")]
    [InlineData("&lt; ]]> <!-- & {0}")]
    [InlineData("温度 و 😀")]
    public void TheUsersTextStaysTextEverywhere(string text)
    {
        XDocument page = Parse(WithEverywhere(text)), plain = Parse(WithEverywhere("plain"));
        static IEnumerable<string> Markup(XDocument page) => page.Descendants()
            .SelectMany(tag => tag.Attributes().Select(part => $"{tag.Name} {part.Name}").Append($"{tag.Name}"))
            .Distinct().Order();
        Assert.Equal(Markup(plain), Markup(page));
        Assert.All(
            "title h1 h2 p a bdi".Split(' '),
            name => Assert.Contains(text, page.Descendants(name).Select(element => element.Value)));
        Assert.Contains($"{text} = 2", page.Descendants("td").Select(cell => cell.Value));
        Assert.All(Pictures(page, "wide"), svg => Assert.Contains(text, svg.Texts()));
    }

    [Fact]
    public void CharactersThatMarkupCannotHoldAreReplaced() => Assert.Equal(
        "a\uFFFDb\uFFFD\uFFFD", Parse(WithEverywhere("a\0b\ud800\uFFFF")).Descendants("h1").Single().Value);

    [Fact]
    public void LinesThatNoFontHasStayDistinct() => Assert.Equal(
        ["温度", "圧力"],
        Pictures(Parse(new HtmlReport("T").Add("S", Support.Sensitivity(["温度", "圧力"]))), "narrow")
            .Single().Texts().Where(text => text[0] > 0x3000));

    [Fact]
    public void EveryKindOfResultIsInOnePageThatLoadsNothing()
    {
        XDocument page = Parse(Everything());
        Assert.Equal(9, page.Descendants("h2").Count());
        Assert.Equal(6, Pictures(page, "wide").Count());
        Assert.Equal(8, page.Descendants("section").Count(section => section.Descendants("td").Any()));
        Assert.DoesNotContain(page.Descendants(), element => element.Name.LocalName is "script" or "link" or "img");
        Assert.DoesNotMatch(@"url\(|@import", page.Descendants("style").Single().Value);

        XAttribute[] attributes = [.. page.Descendants().Attributes()];
        string[] ids = [.. attributes.Where(part => part.Name == "id").Select(id => id.Value)];
        Assert.Distinct(ids);
        Assert.All(
            attributes.Where(part => part.Name.LocalName is "href" or "src" or "clip-path"),
            link => Assert.Contains(ids, id => link.Value == $"#{id}" || link.Value == $"url(#{id})"));
    }

    [Fact]
    public void TheSameResultsGiveTheSamePage()
    {
        string Write() => new HtmlReport("T").Add("H", Support.Histogram()).ToHtml();
        Assert.Equal(Write(), Write());
    }

    [Fact]
    public void TablesHoldTheFiguresRoundedByTheirErrors()
    {
        HtmlReport report = new HtmlReport("T")
            .Add("Estimate", Support.Figure(1234.5678, 1234.1, 1235.1))
            .Add("Quantiles", new QuantilesEstimate
            {
                Output = "Y",
                Probabilities = [0.999],
                Quantiles = [Support.Figure(1234.5678, 1230.12, double.PositiveInfinity) with { StandardError = 2 }],
                TailMeans = [Support.Figure(2.5e-9, 2e-9, 3e-9)],
            })
            .Add("Indices", Support.Sensitivity(["A", "B"]));
        XDocument page = Parse(report);
        Assert.Equal(
            ["1234.57", "90 % interval: 1234.10 to 1235.10"], page.Descendants("p").Take(2).Select(p => p.Value));
        Assert.Equal(
            [
                "0.999|1234.6|1230.1 to ∞|2.50e-9|2.00e-9 to 3.00e-9",
                "A|0.5000|0.4900 to 0.7500|0.2500|0.0000 to 0.2600",
                "B|0.3333|0.3233 to 0.7500|0.1667|0.0000 to 0.1767",
                "A × B|0.1250|0.1000 to 0.1500",
            ],
            Rows(page));
    }

    [Fact]
    public void AnOpenIntervalHasTheDigitsOfItsStandardErrorOnThePageAndTheConsole()
    {
        Estimate open = Support.Figure(1234.5678, 1230.12, double.PositiveInfinity) with { StandardError = 2 };
        Assert.Equal("1234.6 (90 % interval 1230.1 to Infinity, 1,000 samples)", open.ToString());
        Assert.Equal(
            ["1234.6", "90 % interval: 1230.1 to ∞"],
            Parse(new HtmlReport("T").Add("Open", open)).Descendants("p").Take(2).Select(p => p.Value));
    }

    [Fact]
    public void SamplesAreSummedUp()
    {
        string[] rows = Rows(Parse(new HtmlReport("T").Add("Samples", Model.DrawSamples())));
        Assert.Matches(@"^X\|0\.(49[789]|50[0-3])\|0\.2(8[789]|90)\|0\.000\|1\.000$", rows[0]);
        Assert.Contains("Constant|3.5|0|3.5|3.5", rows);
    }

    [Fact]
    public void ThePageAndTheConsoleSumUpOnlyTheSamplesThatWereEvaluated()
    {
        SampleSet samples = new HalfMissed().DrawSamples(new() { Samples = 1_000_000 });
        XDocument page = Parse(new HtmlReport("T").Add("Samples", samples));

        // Those are uniform from 5e199 to 1e200, with a standard deviation of 5e199 / √12 = 1.443e199.
        string[] cells = ["Huge", "7.50e199", "1.44e199", "5.00e199", "1.00e200"];
        Assert.Equal(string.Join('|', cells), Rows(page)[1]);
        Assert.Matches(string.Join(" +", cells), samples.ToString());
        Assert.Contains("of weight 0", page.Root.Value);
        Assert.Contains("of weight 0", samples.ToString());
    }

    [Fact]
    public void EachWarningIsSpelledOutAtTheTopAndInItsSection()
    {
        Assert.DoesNotContain("class=\"warning\"", new HtmlReport("T").Add("Fine", Support.Figure(1, 0, 2)).ToHtml());
        Assert.All(Enum.GetValues<EstimateWarnings>().Where(warning => warning != 0), warning =>
        {
            Estimate estimate = Support.Figure(1, 0, 2, warning);
            XElement[] items = [.. Parse(new HtmlReport("T").Add("Mean", estimate)).Descendants("li")];
            Assert.Equal(2, items.Length);
            Assert.Equal($"Mean: {items[1].Value}", items[0].Value);
            Assert.EndsWith($"Warning: {items[1].Value}", $"{estimate}.", StringComparison.OrdinalIgnoreCase);
        });
    }

    [Fact]
    public void AWarningMarksItsRowAndAPlotsReachesTheTop()
    {
        XDocument page = Parse(new HtmlReport("T")
            .Add("Quantiles", Model.QuantilesOfSum(new() { Samples = 500 }))
            .Add("Plot", Model.HistogramOfSum(new() { Samples = 5 }).Plot()));
        Assert.Equal("0.999", page.Descendants("sup").Single().Parent.Element("bdi").Value);
        Assert.Equal(["Quantiles", "Plot"], page.Descendants("a").Select(link => link.Value));
    }

    [Fact]
    public void NullIsRefusedByName()
    {
        Assert.Throws<ArgumentNullException>("title", () => new HtmlReport(null));
        Assert.Throws<ArgumentNullException>("text", () => new HtmlReport("T").AddText(null));
        Assert.Throws<ArgumentNullException>("heading", () => new HtmlReport("T").Add(null, default(Estimate)));
        Assert.Throws<ArgumentNullException>("result", () => new HtmlReport("T").Add("H", default(SampleSet)));
    }

    private static HtmlReport Everything()
    {
        var run = new RunOptions { Samples = 1000 };
        return new HtmlReport("All")
            .Add("Mean", Model.ProbabilityOfRare(run))
            .Add("Moments", Model.MomentsOfSum(run))
            .Add("Quantiles", Model.QuantilesOfSum(run))
            .Add("Histogram", Model.HistogramOfSum(run))
            .Add("Covariance", Model.CovarianceOfSum(run))
            .Add("Sensitivity", Model.SensitivityOfSum(run))
            .Add("Reductions", Model.VaryAllButOneOfSum(run))
            .Add("Samples", Model.DrawSamples(run))
            .Add("Convergence", Convergence.Run([("Plain", Model.MeanOfSum)], run));
    }

    private static HtmlReport WithEverywhere(string text)
    {
        var own = new Plot();
        own.Title(text);
        FailureMode mode = new() { Name = text, Share = 1, Inputs = new Dictionary<string, double> { [text] = 2 } };
        return new HtmlReport(text)
            .AddText(text)
            .Add(text, Support.Figure(1, 0, 2, EstimateWarnings.FewHits) with { Modes = [mode] })
            .Add(text, Support.Histogram(output: text))
            .Add(text, Support.Sensitivity([text, "B"], text))
            .Add(text, Convergence.Run([(text, Model.MeanOfSum)], new() { Samples = 1000 }))
            .Add(text, own);
    }

    // The page is well-formed XML too, so a parser that forgives nothing can check it.
    private static XDocument Parse(HtmlReport report) => XDocument.Parse(report.ToHtml());

    private static IEnumerable<XElement> Pictures(XDocument page, string kind) =>
        page.Descendants("figure").Elements().Where(svg => svg.Attribute("class").Value == kind);

    private static string[] Rows(XDocument page) =>
    [
        .. page.Descendants("tbody").Elements()
            .Select(row => string.Join('|', row.Elements().Select(cell => cell.Value)).Replace('\u00A0', ' ')),
    ];
}
