using McDsl.Model;
using McDsl.Results;
using McDsl.Runtime;
using static System.FormattableString;

namespace McDsl.Execution;

/// <summary>What makes two calls compute the same thing, in another process or on another machine.</summary>
/// <param name="Model">The full name of the instance's class.</param>
/// <param name="Estimator">The generated method's name.</param>
/// <param name="Code">A hash of the source that its outputs run, and of the attributes that bear on them.</param>
/// <param name="Parameters">
/// A hash of each value that the answer depends on, and of each library that it uses, by name.
/// </param>
/// <param name="Seed">The option.</param>
/// <param name="SkipsNonFinite">The option.</param>
internal sealed record RunIdentity(
    string Model,
    string Estimator,
    string Code,
    SortedDictionary<string, string> Parameters,
    long Seed,
    bool SkipsNonFinite)
{
    public const string LawPrefix = "law of ";
    public const string BuildPrefix = "code of build ";

    private const int MostNamed = 5;

    /// <summary>With the parameters that release 0.1.0 compared, which are all that a cluster needs.</summary>
    public static RunIdentity Of(Call call) => Of(call, call.Kernel.Code, FirstParameters(call, asFirstRelease: false));

    /// <summary>As a checkpoint of version 1 has it.</summary>
    public static RunIdentity OfFirstRelease(Call call) =>
        Of(call, call.Kernel.FirstCode ?? call.Kernel.Code, FirstParameters(call, asFirstRelease: true));

    /// <summary>As later checkpoints have it.</summary>
    public static RunIdentity Of(Call call, RunState state) => Of(call, call.Kernel.Code, state.Hashes);

    /// <summary>Words that follow "is for", or null if this is the same as the other.</summary>
    /// <param name="other">The present run's.</param>
    /// <param name="overlooksMissing">
    /// Whether to compare only the parameters that both have. A <see cref="RunState"/> leaves out what outputs write.
    /// </param>
    public string? DifferenceFrom(RunIdentity other, bool overlooksMissing = false)
    {
        IEnumerable<string> names = overlooksMissing
            ? Parameters.Keys.Intersect(other.Parameters.Keys)
            : Parameters.Keys.Union(other.Parameters.Keys);
        string[] changed =
            [.. names.Where(name => Parameters.GetValueOrDefault(name) != other.Parameters.GetValueOrDefault(name))];
        string[] With(string prefix) => [.. changed.Where(name => name.StartsWith(prefix, StringComparison.Ordinal))];
        (string[] laws, string[] builds) = (With(LawPrefix), With(BuildPrefix));
        string[] values = [.. changed.Except(laws).Except(builds)];
        return Model != other.Model ? $"another model, {Model}, and not {other.Model}"
            : Estimator != other.Estimator ? $"another estimator, {Estimator}, and not {other.Estimator}"
            : Code != other.Code ? $"another version of the code of {Model}: its body or its attributes have changed"
            : builds.Length > 0 ? $"another version of the code of {Model}, which a hot reload has changed"
            : values.Length > 0 ? $"another value of the parameter {NameList.Join(values, MostNamed)}"
            : laws.Length > 0 ? $"another {NameList.Join(laws, MostNamed)}"
            : Seed != other.Seed ? Invariant($"another seed, {Seed}, and not {other.Seed}")
            : SkipsNonFinite != other.SkipsNonFinite ? "another setting of OnNonFinite"
            : null;
    }

    private static RunIdentity Of(Call call, string code, SortedDictionary<string, string> parameters)
    {
        // The generator has not seen a subclass's code.
        Type model = call.Plan.Model.GetType();
        code = call.Kernel.IsSubclass(call.Plan.Model) ? $"{code}+{model.Module.ModuleVersionId:N}" : code;
        bool skips = call.Plan.Options.OnNonFinite == NonFinite.Skip;
        return new(model.ToString(), call.Plan.Estimator, code, parameters, call.Plan.Options.Seed, skips);
    }

    private static SortedDictionary<string, string> FirstParameters(Call call, bool asFirstRelease)
    {
        (object model, Kernel kernel) = (call.Plan.Model, call.Kernel);
        var hasher = new StateHasher(model, kernel.Changes, asFirstRelease);
        var parameters = new SortedDictionary<string, string>(StringComparer.Ordinal);
        HashSet<string> inputs = [.. Enumerable.Range(0, call.Inputs.Count).Select(i => call.Inputs[i].Name)];
        foreach (var fields in hasher.FieldsOf(model).GroupBy(ObjectGraph.NameOf).Where(g => !inputs.Contains(g.Key)))
        {
            parameters[fields.Key] = hasher.Hash([.. fields.Select(field => (field.GetValue(model), field.FieldType))]);
        }

        foreach ((string name, object? value) in kernel.Statics?.Invoke() ?? [])
        {
            parameters[name] = hasher.Hash([(value, value?.GetType() ?? typeof(object))]);
        }

        return parameters;
    }
}
