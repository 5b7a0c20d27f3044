using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using System.Reflection;
using McDsl.Model;
using McDsl.Runtime;

namespace McDsl.Execution;

/// <summary>
/// Hashes of all that a call's answer depends on in this process, as it was when the call began. What the outputs
/// themselves change, such as a counter or a cache, is found by looking again while they run.
/// </summary>
[UnconditionalSuppressMessage("Trimming", "IL2070", Justification = "Code that runs is not trimmed.")]
internal sealed class RunState
{
    private const int ItemsOfFirstLook = 4;

    // State that takes longer to hash is looked at again only once.
    private static readonly TimeSpan QuickWalk = TimeSpan.FromMilliseconds(50);

    private readonly Call _call;
    private readonly object _model;
    private readonly CodeSlice? _slice;
    private readonly FieldRules _fields;
    private readonly Dictionary<string, (string Hash, bool MayBeWritten)> _paths;
    private bool _isSettled;

    public RunState(Call call)
    {
        (_call, _model) = (call, call.Plan.Model);
        MethodBase[] roots = ModelCopier.SeesAllFields ? RootsOf(call) : [];
        _slice = ModelCopier.SeesAllFields ? new CodeSlice(roots, _model.GetType()) : null;
        _fields = new(_model.GetType(), _slice, call.Kernel.Changes);

        WalkUntilSettled(ItemsOfFirstLook);
        (_paths, Obstacle) = WalkUntilSettled(int.MaxValue);
        Hashes = new(_paths.ToDictionary(path => path.Key, path => path.Value.Hash), StringComparer.Ordinal);
        AddLaws(call.Inputs);
        AddCode(roots);

        // Vector code that calls nothing writes nothing.
        _isSettled = !_paths.Values.Any(path => path.MayBeWritten)
            || (call.Plan.Traits & (KernelTraits.Translated | KernelTraits.CallsLanes)) == KernelTraits.Translated;
    }

    /// <summary>By the user's name for each value.</summary>
    public SortedDictionary<string, string> Hashes { get; }

    /// <summary>The first value that may change the answer and cannot be compared, and why.</summary>
    public string? Obstacle { get; }

    /// <summary>The names of the values that the outputs have changed since the call began.</summary>
    public IEnumerable<string> FindWritten()
    {
        if (_isSettled)
        {
            return [];
        }

        long started = Stopwatch.GetTimestamp();
        Dictionary<string, (string Hash, bool)> now = Walk(int.MaxValue).Paths;
        _isSettled = Stopwatch.GetElapsedTime(started) > QuickWalk;
        return _paths.Where(path => path.Value.MayBeWritten && path.Value.Hash != now.GetValueOrDefault(path.Key).Hash)
            .Select(path => path.Key);
    }

    /// <summary>The generated methods that read the model.</summary>
    private static MethodBase[] RootsOf(Call call) =>
    [
        .. Dispatch.VirtualsOf(call.Kernel.GetType()),
        .. call.Plan.Model.GetType().Levels().SelectMany(level => level.GetMethods(ObjectGraph.Own))
            .Where(method => method.Name == call.Plan.Estimator),
    ];

    private static string NameOfStatic(FieldInfo field) => $"{field.DeclaringType!.Name}.{ObjectGraph.NameOf(field)}";

    /// <summary>An object brings in code, which may read more of the objects that have been passed.</summary>
    private (Dictionary<string, (string, bool)>, string?) WalkUntilSettled(int mostItems)
    {
        while (true)
        {
            int? known = _slice?.Progress;
            (Dictionary<string, (string, bool)>, string?) found = Walk(mostItems);
            if (known == _slice?.Progress)
            {
                return found;
            }
        }
    }

    private (Dictionary<string, (string, bool)> Paths, string? Obstacle) Walk(int mostItems)
    {
        using var walk = new StateWalk(_model, _fields) { MostItems = mostItems };
        HashSet<string> inputs = [.. Enumerable.Range(0, _call.Inputs.Count).Select(i => _call.Inputs[i].Name)];
        foreach (FieldInfo field in _fields.FieldsOf(_model.GetType()))
        {
            if (!inputs.Contains(ObjectGraph.NameOf(field)))
            {
                walk.AddRoot(ObjectGraph.NameOf(field), field);
            }
        }

        walk.AddHiddenRoots();
        FieldInfo[] statics =
        [
            .. (_slice?.Statics ?? _call.Kernel.StaticFields?.Invoke().OfType<FieldInfo>() ?? [])
                .Where(field => !field.DeclaringType!.ContainsGenericParameters && !field.DeclaringType.IsCompilers())
                .OrderBy(field => $"{field.DeclaringType} {field.Name}", StringComparer.Ordinal),
        ];
        Array.ForEach(statics, field => walk.AddRoot(NameOfStatic(field), field));
        foreach ((string name, object? value) in _call.Kernel.Statics?.Invoke() ?? [])
        {
            if (value is Type library)
            {
                walk.AddRoot(name, library.Module.ModuleVersionId.ToString());
            }
            else if (_slice is null && !statics.Select(NameOfStatic).Contains(name))
            {
                walk.AddRoot(name, value);
            }
        }

        return (walk.Finish(), walk.Obstacle);
    }

    /// <summary>A law's parameter may come from a method that reads a file.</summary>
    private void AddLaws(InputSet inputs)
    {
        for (int index = 0; index < inputs.Count; index++)
        {
            Input input = inputs[index];
            using var digest = new Digest();
            digest.Add(LawText.Describe(input.Law, withMoments: false));
            digest.Add(input.Count);
            Hashes[$"{RunIdentity.LawPrefix}{input.Name}"] = digest.Finish();
        }
    }

    [UnconditionalSuppressMessage("Trimming", "IL2072", Justification = "Run.Start keeps a kernel's constructor.")]
    private void AddCode(MethodBase[] roots)
    {
        if (_slice is null)
        {
            return;
        }

        // Within one build, only a hot reload changes this.
        string build = _call.Kernel.GetType().Module.ModuleVersionId.ToString("N", CultureInfo.InvariantCulture);
        Hashes[RunIdentity.BuildPrefix + build] = CodeHasher.Hash(roots);

        // An output may run another model, whose code the generator has hashed apart.
        foreach (Type nested in _slice.Types.Where(type => type.IsSubclassOf(typeof(Kernel)) && !type.IsAbstract))
        {
            if (nested != _call.Kernel.GetType())
            {
                var kernel = (Kernel)Activator.CreateInstance(nested)!;
                Hashes[$"{nested.DeclaringType?.Name}.{nested.Name}"] = kernel.Code;
            }
        }
    }
}
