using McDsl.Engine;
using McDsl.Runtime;
using static System.FormattableString;

namespace McDsl.Checkpoints;

/// <summary>What makes two calls compute the same thing, in another process or on another machine.</summary>
/// <param name="Model">The full name of the instance's class.</param>
/// <param name="Estimator">The generated method's name.</param>
/// <param name="Code">A hash of the source that its outputs run, and of the attributes that bear on them.</param>
/// <param name="Parameters">
/// A hash of each field of the model, and of each static value and library that it uses.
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
    public static RunIdentity Of(Run run)
    {
        (object model, Kernel kernel) = (run.Model!, run.Kernel);
        var hasher = new StateHasher(model, kernel.Changes);
        var parameters = new SortedDictionary<string, string>(StringComparer.Ordinal);
        HashSet<string> inputs = [.. Enumerable.Range(0, run.Inputs.Count).Select(i => run.Inputs[i].Name)];
        foreach (var fields in hasher.FieldsOf(model).GroupBy(ObjectGraph.NameOf).Where(g => !inputs.Contains(g.Key)))
        {
            parameters[fields.Key] = hasher.Hash([.. fields.Select(field => (field.GetValue(model), field.FieldType))]);
        }

        foreach ((string name, object? value) in kernel.Statics?.Invoke() ?? [])
        {
            parameters[name] = hasher.Hash([(value, value?.GetType() ?? typeof(object))]);
        }

        // The generator has not seen a subclass's code.
        string code = kernel.IsSubclass(model)
            ? $"{kernel.Code}+{model.GetType().Module.ModuleVersionId:N}"
            : kernel.Code;
        bool skips = run.Options.OnNonFinite == NonFinite.Skip;
        return new(model.GetType().ToString(), run.Estimator, code, parameters, run.Options.Seed, skips);
    }

    /// <summary>Words that follow "is for", or null if this is the same as the other.</summary>
    public string? DifferenceFrom(RunIdentity other)
    {
        string[] changed =
        [
            .. Parameters.Keys.Union(other.Parameters.Keys)
                .Where(name => Parameters.GetValueOrDefault(name) != other.Parameters.GetValueOrDefault(name)),
        ];
        return Model != other.Model ? $"another model, {Model}, and not {other.Model}"
            : Estimator != other.Estimator ? $"another estimator, {Estimator}, and not {other.Estimator}"
            : Code != other.Code ? $"another version of the code of {Model}: its body or its attributes have changed"
            : changed.Length > 0 ? $"another value of the parameter {string.Join(", ", changed)}"
            : Seed != other.Seed ? Invariant($"another seed, {Seed}, and not {other.Seed}")
            : SkipsNonFinite != other.SkipsNonFinite ? "another setting of OnNonFinite"
            : null;
    }
}
