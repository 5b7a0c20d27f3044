using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;

namespace McDsl.Tests;

/// <summary>JSON gives the result that was saved, or an error.</summary>
public partial class ResultJsonTests
{
    private static readonly JsonSerializerOptions Ours = new() { TypeInfoResolver = ResultJson.Resolver };

    private static readonly JsonSerializerOptions Sparse =
        new() { DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingDefault };

    public static TheoryData<string, Type> Results => new()
    {
        { "mean", typeof(Estimate) },
        { "autobias", typeof(Estimate) },
        { "moments", typeof(MomentsEstimate) },
        { "quantiles", typeof(QuantilesEstimate) },
        { "histogram", typeof(HistogramEstimate) },
        { "covariance", typeof(CovarianceEstimate) },
        { "sensitivity", typeof(SensitivityEstimate) },
        { "vary-all-but-one", typeof(VaryAllButOneEstimate) },
    };

    [Theory]
    [MemberData(nameof(Results))]
    public void EachWayOfWritingOpensWholeWhenReadAlike(string name, Type type)
    {
        string json = Stored(name);
        object result = JsonSerializer.Deserialize(json, type);
        JsonSerializerOptions[] ways = [JsonSerializerOptions.Web, Sparse, UsersContext.Default.Options, Ours];
        foreach (JsonSerializerOptions way in ways)
        {
            object again = JsonSerializer.Deserialize(JsonSerializer.Serialize(result, way), type, way);
            Assert.Equal(json, JsonSerializer.Serialize(again));
        }

        Assert.Equal(json, JsonSerializer.Serialize(result, Ours));
    }

    [Theory]
    [MemberData(nameof(Results))]
    public void WhatIsNotAWholeResultIsRefused(string name, Type type)
    {
        object result = JsonSerializer.Deserialize(Stored(name), type);
        string camel = JsonSerializer.Serialize(result, JsonSerializerOptions.Web);
        List<string> wrong = ["{}", camel, Stored(type == typeof(Estimate) ? "covariance" : "mean")];
        JsonObject whole = JsonNode.Parse(Stored(name)).AsObject();
        foreach ((string key, _) in whole.Where(member => member is { Key: not "Modes", Value: not JsonValue }))
        {
            JsonNode changed = whole.DeepClone();
            changed[key] = null;
            wrong.Add(changed.ToJsonString());
        }

        Assert.All(wrong, json => Assert.Throws<JsonException>(() => JsonSerializer.Deserialize(json, type)));
        Assert.All(wrong, json => Assert.Throws<JsonException>(
            () => JsonSerializer.Deserialize(json, type, UsersContext.Default)));
    }

    [Theory]
    [InlineData("Value")]
    [InlineData("Upper")]
    [InlineData("Confidence")]
    [InlineData("Samples")]
    public void AnEstimateThatLacksAFigureIsRefused(string figure)
    {
        JsonObject estimate = JsonNode.Parse(Stored("mean")).AsObject();
        estimate.Remove(figure);
        string message = Assert.Throws<JsonException>(() => estimate.Deserialize<Estimate>()).Message;
        Assert.Contains(figure, message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(typeof(CdfPoint))]
    [InlineData(typeof(InteractionIndex))]
    [InlineData(typeof(FailureMode))]
    [InlineData(typeof(RunProgress))]
    public void NoPartOfAResultComesFromNothing(Type type) =>
        Assert.Throws<JsonException>(() => JsonSerializer.Deserialize("{}", type));

    [Fact]
    public void OurOwnReaderTakesAnyCaseAndAnUnsetEstimateSurvives()
    {
        Estimate estimate = ResultJson.Deserialize<Estimate>(Stored("autobias"));
        Assert.Equal(Stored("autobias"), ResultJson.Serialize(estimate));
        Assert.Equal(
            estimate, ResultJson.Deserialize<Estimate>(JsonSerializer.Serialize(estimate, JsonSerializerOptions.Web)));
        Assert.Equal(default, JsonSerializer.Deserialize<Estimate>(JsonSerializer.Serialize(default(Estimate))));
        Assert.Throws<JsonException>(() => ResultJson.Deserialize<MomentsEstimate>("null"));
        Assert.Throws<NotSupportedException>(() => ResultJson.Serialize(new Uri("file:///")));
    }

    private static string Stored(string name) => File.ReadAllText(FirstReleaseTests.PathOf(name, "answer")).TrimEnd();

    [JsonSerializable(typeof(Estimate))]
    [JsonSerializable(typeof(MomentsEstimate))]
    [JsonSerializable(typeof(QuantilesEstimate))]
    [JsonSerializable(typeof(HistogramEstimate))]
    [JsonSerializable(typeof(CovarianceEstimate))]
    [JsonSerializable(typeof(SensitivityEstimate))]
    [JsonSerializable(typeof(VaryAllButOneEstimate))]
    private sealed partial class UsersContext : JsonSerializerContext;
}
