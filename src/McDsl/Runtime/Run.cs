using System.ComponentModel;
using System.Reflection.Metadata;
using System.Runtime.CompilerServices;
using McDsl.Checkpoints;
using McDsl.Clustering;
using McDsl.Distributions;
using McDsl.Engine;
using McDsl.Estimators;
using McDsl.Sampling;

namespace McDsl.Runtime;

/// <summary>
/// For generated code only. One call of an estimator: it is told how to sample, and then asked for a result. Each
/// thread keeps its last run of each kernel for the next call, so that a call allocates nothing.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed partial class Run : IDisposable
{
    // A wider run holds hundreds of megabytes of tables, which the next call may need for itself.
    private const int MostColumnsKept = 1 << 18;

    private readonly Action<Run> _park;
    private readonly List<object> _kept = [];
    private readonly Crew _crew;
    private readonly Scheduler _scheduler;
    private readonly BlindSpots _blindSpots;

    private Run(Func<Kernel> createKernel, Action<Run> park)
    {
        _park = park;
        _crew = new Crew(this, createKernel);
        _scheduler = new Scheduler(this, _crew);
        _blindSpots = new BlindSpots(this, createKernel);
    }

    /// <summary>Makes the inputs' laws.</summary>
    public LawFactory Laws { get; } = new();

    internal object? Model { get; private set; }

    /// <summary>The name of the generated method.</summary>
    internal string Estimator { get; private set; } = "";

    /// <summary>Set if the call's passes are recorded, and may be answered from that record.</summary>
    internal Journal? Journal { get; private set; }

    /// <summary>Set if the call is a client's or a silo's.</summary>
    internal IClusterRole? Role { get; private set; }

    internal RunOptions Options { get; private set; }

    internal CancellationToken Cancellation { get; private set; }

    internal InputSet Inputs { get; } = new();

    /// <summary>The calling thread's kernel.</summary>
    internal Kernel Kernel => _crew.Lead.Kernel;

    /// <summary>The kernel's traits, as far as they hold for this instance of the model.</summary>
    internal KernelTraits Traits { get; private set; }

    /// <summary>Whether no input affects the outputs, once the inputs are arranged.</summary>
    private bool IsConstant => Inputs.Columns == 0
        && (Traits & ~KernelTraits.Masked & ~KernelTraits.Overridable) == KernelTraits.Translated;

    /// <summary>Checks the options, and reads the model's inputs and their parameters.</summary>
    public static Run Start<TKernel>(
        object model, RunOptions options, CancellationToken cancellationToken, [CallerMemberName] string estimator = "")
        where TKernel : Kernel, new()
    {
        options.Validate();
        if ((options.Checkpoint is not null || options.Cluster is not null) && estimator == "DrawSamples")
        {
            throw new ArgumentException(
                "DrawSamples keeps its samples in memory, so it cannot use RunOptions.Checkpoint or RunOptions.Cluster."
                + " Draw in several calls with different seeds, and save each with WriteCsv.",
                nameof(options));
        }

        cancellationToken.ThrowIfCancellationRequested();
        using AmbientCancellation.Scope scope = AmbientCancellation.Enter(cancellationToken);
        Run run = Idle<TKernel>.Take();
        run._notices = (int)(options.RelativeError >= 1 ? EstimateWarnings.LooseTarget : 0);
        run.Model = model;
        run.Estimator = estimator;
        run.Options = options;
        run.Cancellation = cancellationToken;

        KernelTraits traits = run.Kernel.Traits;
        bool overridden = traits.Has(KernelTraits.Overridable) && run.Kernel.IsSubclass(model);
        run.Traits = overridden ? KernelTraits.Opaque | (traits & KernelTraits.SharesState) : traits;
        run.Kernel.DeclareInputs(model, run);
        run.Role = options.Cluster?.RoleOf(run);
        run.Journal = options.Checkpoint is null ? null : Journal.Open(run);
        if (run.ReplaysFirstRelease)
        {
            run.Inputs.ReplayFirstRelease();
        }

        return run;
    }

    /// <summary>Stops the threads, saves any checkpoint, and lets go of the model and the buffers.</summary>
    public void Dispose()
    {
        (Role as IDispatcher)?.Dispose();
        _crew.Dismiss();
        using (Journal)
        {
            _scheduler.Release();
        }

        (Journal, Role) = (null, null);
        bool isWorthKeeping = Inputs.Columns <= MostColumnsKept;
        Inputs.Clear();
        Laws.Reset();
        _controls.Clear();
        (Method, FindMargin) = (default, null);
        Model = null;
        Options = default;
        Cancellation = default;
        if (isWorthKeeping)
        {
            _park(this);
        }
    }

    /// <summary>An object of a class that this run keeps from call to call.</summary>
    internal T Reuse<T>()
        where T : class, new()
    {
        foreach (object kept in _kept)
        {
            if (kept.GetType() == typeof(T))
            {
                return (T)kept;
            }
        }

        _kept.Add(new T());
        return (T)_kept[^1];
    }

    private static class Idle<TKernel>
        where TKernel : Kernel, new()
    {
        [ThreadStatic]
        private static Run? _run;

        // The slot is empty while the run is in use, in case the model starts another run of itself.
        public static Run Take()
        {
            // A hot reload may have changed what the kernel's constructor sets.
            Run run = (MetadataUpdater.IsSupported ? null : _run)
                ?? new Run(static () => new TKernel(), static finished => _run = finished);
            _run = null;
            return run;
        }
    }
}
