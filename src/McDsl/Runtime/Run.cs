using System.ComponentModel;
using System.Reflection.Metadata;
using System.Runtime.CompilerServices;
using McDsl.Distributions;
using McDsl.Estimators;
using McDsl.Execution;
using McDsl.Model;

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
    private readonly Sampler _sampler;
    private readonly MeanEstimator _mean;

    private Run(Func<Kernel> createKernel, Action<Run> park)
    {
        (_park, Call) = (park, new Call(createKernel));
        _sampler = new Sampler(Call, new BlindSpots(Call, createKernel));
        _mean = new MeanEstimator(_sampler);
    }

    /// <summary>Makes the inputs' laws.</summary>
    public LawFactory Laws { get; } = new();

    internal Call Call { get; }

    private InputSet Inputs => Call.Inputs;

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
        Kernel kernel = run.Call.Kernel;
        bool overridden = kernel.Traits.Has(KernelTraits.Overridable) && kernel.IsSubclass(model);
        KernelTraits traits =
            overridden ? KernelTraits.Opaque | (kernel.Traits & KernelTraits.SharesState) : kernel.Traits;
        run.Call.Follow(new(model, estimator, options, traits, cancellationToken));
        ((IDeclaresInputs)kernel).DeclareInputs(model, run);
        run.Call.Open();
        return run;
    }

    /// <summary>
    /// Calls an estimator on a thread of its own, since it would hold a thread of the pool for too long.
    /// </summary>
    public static Task<TResult> InBackground<TResult>(
        Func<RunOptions, CancellationToken, TResult> estimator,
        RunOptions options,
        CancellationToken cancellationToken) =>
        Task.Factory.StartNew(
            () => estimator(options, cancellationToken),
            cancellationToken,
            TaskCreationOptions.LongRunning | TaskCreationOptions.DenyChildAttach
                | TaskCreationOptions.RunContinuationsAsynchronously,
            TaskScheduler.Default);

    /// <summary>Stops the threads, saves any checkpoint, and lets go of the model and the buffers.</summary>
    public void Dispose()
    {
        bool isWorthKeeping = Inputs.Columns <= MostColumnsKept;
        Call.Close();
        Laws.Reset();
        _mean.Controls.Clear();
        if (isWorthKeeping)
        {
            _park(this);
        }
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
