using System.Text.Json.Serialization;

namespace McDsl.Results;

/// <summary>Every type that an estimator returns, but <see cref="SampleSet"/>.</summary>
[JsonSerializable(typeof(Estimate))]
[JsonSerializable(typeof(MomentsEstimate))]
[JsonSerializable(typeof(QuantilesEstimate))]
[JsonSerializable(typeof(HistogramEstimate))]
[JsonSerializable(typeof(CovarianceEstimate))]
[JsonSerializable(typeof(SensitivityEstimate))]
[JsonSerializable(typeof(VaryAllButOneEstimate))]
[JsonSerializable(typeof(RunProgress))]
[JsonSourceGenerationOptions(GenerationMode = JsonSourceGenerationMode.Metadata, PropertyNameCaseInsensitive = true)]
internal sealed partial class ResultContext : JsonSerializerContext;
