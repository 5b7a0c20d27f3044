using System.CodeDom.Compiler;
using System.Reflection;
using McDsl.Execution;
using McDsl.Runtime;

namespace McDsl.Clustering;

/// <summary>
/// All that a silo needs to make the client's call on its own instance, and to check that it is the same call.
/// </summary>
[GenerateSerializer, Immutable]
internal sealed record JobOrder(
    string Version,
    string Model,
    string Declarer,
    string Estimator,
    string Code,
    Dictionary<string, string> Parameters,
    ModelState State,
    JobOptions Options)
{
    /// <summary>That of the package, without the commit that it was built from.</summary>
    public static string OwnVersion { get; } = typeof(Run).Assembly
        .GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion.Split('+')[0];

    public static JobOrder Of(Call call)
    {
        RunIdentity identity = RunIdentity.Of(call);
        string declarer = call.Kernel.GetType().DeclaringType!.Definition().FullName!;
        MethodInfo estimator = FindEstimator(call.Plan.Model.GetType(), declarer, call.Plan.Estimator)!;
        ModelState state = ModelState.Of(call.Plan.Model, estimator, call.Kernel.Changes);
        (Dictionary<string, string> parameters, JobOptions options) = (new(identity.Parameters), JobOptions.Of(call));
        return new(
            OwnVersion, identity.Model, declarer, call.Plan.Estimator, identity.Code, parameters, state, options);
    }

    /// <summary>Words that follow a silo's name.</summary>
    public static string Mismatch(string silo, string client) =>
        $"has version {silo} of McDsl, and the client has {client}.";

    /// <summary>The methods that the generator wrote, and no others.</summary>
    public static IEnumerable<MethodInfo> EstimatorsOf(Type model) =>
        from level in model.Levels()
        from method in level.GetMethods(BindingFlags.Public | BindingFlags.Instance | BindingFlags.DeclaredOnly)
        where method.GetCustomAttribute<GeneratedCodeAttribute>()?.Tool == "McDsl"
            && !method.ReturnType.IsAssignableTo(typeof(Task))
            && method.GetParameters() is [var options, _] && options.ParameterType == typeof(RunOptions)
        select method;

    public static MethodInfo? FindEstimator(Type model, string declarer, string name) => EstimatorsOf(model)
        .FirstOrDefault(method => method.Name == name && method.DeclaringType!.Definition().FullName == declarer);

    /// <summary>Words that follow "has", or null if a silo's call is the same as the client's.</summary>
    public string? DifferenceFrom(Call call)
    {
        RunIdentity own = RunIdentity.Of(call);
        var theirs = new SortedDictionary<string, string>(Parameters, StringComparer.Ordinal);
        foreach (string member in State.Unlike)
        {
            theirs.Remove(member);
            own.Parameters.Remove(member);
        }

        return own.DifferenceFrom(own with { Code = Code, Parameters = theirs });
    }
}

/// <summary>The options that bear on what is computed, and the call's <see cref="Resumption"/>.</summary>
[GenerateSerializer, Immutable]
internal sealed record JobOptions(
    long? Samples,
    long Seed,
    double? AbsoluteError,
    double? RelativeError,
    double? Confidence,
    TimeSpan? TimeLimit,
    bool SkipsNonFinite,
    bool MayStopEarly,
    bool IsFirstRelease,
    Dictionary<string, double[]> Frozen)
{
    public static JobOptions Of(Call call) => new(
        call.Plan.Options.Samples,
        call.Plan.Options.Seed,
        call.Plan.Options.AbsoluteError,
        call.Plan.Options.RelativeError,
        call.Plan.Options.Confidence,
        call.Plan.Options.TimeLimit,
        call.Plan.Options.OnNonFinite == NonFinite.Skip,
        call.Resumption.MayStopEarly,
        call.Resumption.IsFirstRelease,
        call.Resumption.Frozen?.ToDictionary() ?? []);

    public RunOptions Unpack() => new()
    {
        Samples = Samples,
        Seed = Seed,
        AbsoluteError = AbsoluteError,
        RelativeError = RelativeError,
        Confidence = Confidence,
        TimeLimit = TimeLimit,
        OnNonFinite = SkipsNonFinite ? NonFinite.Skip : NonFinite.Throw,
        ClientResumption = new(MayStopEarly, IsFirstRelease, Frozen),
    };
}
