using McDsl.Clustering;

namespace McDsl;

/// <summary>The models that a silo evaluates, and with how many threads.</summary>
public sealed class SiloModels
{
    private readonly Dictionary<string, ServedModel> _models = [];

    internal SiloModels()
    {
    }

    /// <summary>The most model calls at once, over all runs. The default is one for each core.</summary>
    public int Threads
    {
        get;
        set
        {
            ArgumentOutOfRangeException.ThrowIfLessThan(value, 1, nameof(Threads));
            field = value;
        }
    } = Environment.ProcessorCount;

    /// <summary>
    /// Serves a class of model, but not its subclasses. Each run gets an instance from the constructor that needs no
    /// arguments, if there is one, and then the client's values for its fields.
    /// </summary>
    /// <exception cref="ArgumentException">The class is abstract, is no model, or needs a factory.</exception>
    public SiloModels Serve<TModel>()
        where TModel : class => Add(new(typeof(TModel), null));

    /// <summary>
    /// Serves a class of model that holds something which cannot travel, such as a delegate or a solver.
    /// </summary>
    /// <param name="factory">
    /// Makes a new instance for each run from the silo's services. The client's values then replace those that can
    /// travel. The silo disposes of it afterwards.
    /// </param>
    /// <exception cref="ArgumentException">The class is abstract, or is no model.</exception>
    public SiloModels Serve<TModel>(Func<IServiceProvider, TModel> factory)
        where TModel : class
    {
        ArgumentNullException.ThrowIfNull(factory);
        return Add(new(typeof(TModel), factory));
    }

    internal ServedModel? Find(string name) => _models.GetValueOrDefault(name);

    private SiloModels Add(ServedModel model)
    {
        _models[model.Type.ToString()] = model;
        return this;
    }
}
