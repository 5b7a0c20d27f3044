using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using McDsl.Results;

namespace McDsl;

/// <summary>
/// Saves and loads results as JSON with no reflection, so also in a file-based app and under Native AOT. The text is
/// that of <see cref="JsonSerializer"/> with its default options.
/// </summary>
public static class ResultJson
{
    /// <summary>Knows the result types, for a <see cref="JsonSerializerOptions.TypeInfoResolverChain"/>.</summary>
    public static IJsonTypeInfoResolver Resolver => ResultContext.Default;

    /// <summary>Writes a result, with every bit of its figures.</summary>
    /// <exception cref="NotSupportedException"><typeparamref name="TResult"/> is not a result type.</exception>
    public static string Serialize<TResult>(TResult result) => JsonSerializer.Serialize(result, InfoOf<TResult>());

    /// <summary>Reads a result, whose names may be in any letter case.</summary>
    /// <exception cref="JsonException">The text is not a whole result of that type.</exception>
    /// <exception cref="NotSupportedException"><typeparamref name="TResult"/> is not a result type.</exception>
    public static TResult Deserialize<TResult>(string json) => JsonSerializer.Deserialize(json, InfoOf<TResult>())
        ?? throw new JsonException($"The JSON is null, and not a {typeof(TResult).Name}.");

    internal static JsonTypeInfo<TResult> InfoOf<TResult>() =>
        (JsonTypeInfo<TResult>?)ResultContext.Default.GetTypeInfo(typeof(TResult)) ?? throw new NotSupportedException(
            $"{typeof(TResult).Name} is not a result that McDsl saves as JSON. A SampleSet has WriteCsv. For a type"
            + " that holds results, declare a JsonSerializerContext.");
}
