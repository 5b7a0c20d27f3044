using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Runtime.CompilerServices;
using McDsl.Model;

namespace McDsl.Clustering;

/// <summary>A class that a silo lists, and how it gets an instance.</summary>
internal sealed class ServedModel
{
    private static readonly ConditionalWeakTable<object, object?> Made = [];

    private readonly Func<IServiceProvider, object>? _factory;

    public ServedModel(Type type, Func<IServiceProvider, object>? factory)
    {
        if (type.IsAbstract || !JobOrder.EstimatorsOf(type).Any())
        {
            throw new ArgumentException(
                $"A silo cannot serve {type}: name a class that is marked [MonteCarlo] and is not abstract.");
        }

        (Type, _factory) = (type, factory ?? ConstructorOf(type));
        if (_factory is null && Array.Find(type.StateFields(), Kinds.IsOptedOut) is { } unset)
        {
            throw new ArgumentException(
                $"Nothing would set {type.Name}.{ObjectGraph.NameOf(unset)} on the silo: it is [NonSerialized], and"
                + " every constructor needs arguments. Give Serve a factory.");
        }
    }

    public Type Type { get; }

    /// <summary>If not, an instance has only what arrives, and nothing to dispose of.</summary>
    public bool IsConstructed => _factory is not null;

    [SuppressMessage("Usage", "CA1816", Justification = "No constructor has run, so there is nothing to finalize.")]
    public object Create(IServiceProvider services)
    {
        if (_factory is null)
        {
            object blank = RuntimeHelpers.GetUninitializedObject(Type);
            GC.SuppressFinalize(blank);
            return blank;
        }

        // Two runs would overwrite each other's parameters.
        object? model = _factory(services);
        return model?.GetType() == Type && Made.TryAdd(model, null)
            ? model
            : throw new ClusterException(
                $"has a factory for {Type} that does not return a new instance of just that class.");
    }

    private static Func<IServiceProvider, object>? ConstructorOf(Type type)
    {
        ConstructorInfo? constructor = type.GetConstructors(ObjectGraph.Own)
            .Where(one => one.GetParameters().All(parameter => parameter.HasDefaultValue))
            .MinBy(one => one.GetParameters().Length);
        return constructor is null ? null : _ => constructor.Invoke(
            BindingFlags.DoNotWrapExceptions, null, [.. constructor.GetParameters().Select(_ => Type.Missing)], null);
    }
}
