using McDsl.Designs;
using McDsl.Distributions;
using McDsl.Model;
using McDsl.Runtime;

namespace McDsl.Execution;

/// <summary>
/// One call of an estimator as it executes: its plan and inputs, the threads and the scheduler that make its passes,
/// and its checkpoint and cluster. It serves call after call, so that a call allocates nothing.
/// </summary>
internal sealed class Call
{
    private readonly WorkerPool _pool;
    private readonly List<object> _kept = [];
    private RunPlan _plan;
    private int _notices;

    public Call(Func<Kernel> createKernel)
    {
        _pool = new WorkerPool(this, createKernel);
        Scheduler = new Scheduler(this, _pool);
    }

    public ref readonly RunPlan Plan => ref _plan;

    public InputSet Inputs { get; } = new();

    /// <summary>The calling thread's kernel.</summary>
    public Kernel Kernel => _pool.Lead.Kernel;

    public Scheduler Scheduler { get; }

    /// <summary>Set if the call's passes are recorded, and may be answered from that record.</summary>
    public Journal? Journal { get; private set; }

    /// <summary>Set if the call is a client's or a silo's.</summary>
    public IClusterRole? Role { get; private set; }

    public Resumption Resumption =>
        Journal?.Resumption ?? Plan.Options.ClientResumption ?? new(Plan.Options.MayStopEarly);

    /// <summary>Whether every pass and stopping rule must be that of release 0.1.0.</summary>
    public bool ReplaysFirstRelease => Resumption.IsFirstRelease;

    /// <summary>The warnings that go on every figure of the result.</summary>
    public EstimateWarnings Notices => (EstimateWarnings)Volatile.Read(ref _notices);

    /// <summary>Adds to <see cref="Notices"/>, from any thread.</summary>
    public void Notice(EstimateWarnings warnings)
    {
        if ((Notices & warnings) != warnings)
        {
            Interlocked.Or(ref _notices, (int)warnings);
        }
    }

    /// <summary>What a search found in an earlier call, if it finished. Its passes are then left out.</summary>
    public double[]? Thaw(string search) => Resumption.Frozen?.GetValueOrDefault(search);

    /// <summary>Keeps what a search has found in place of its passes. The rest of the run needs nothing else.</summary>
    public void Freeze(string search, double[] state) => Journal?.Freeze(search, state);

    /// <summary>Gives the result that the checkpoint holds, or else computes it and keeps it there.</summary>
    /// <param name="request">What is asked. It is passed on so that no closure need be allocated.</param>
    /// <param name="sample">Makes the call's passes.</param>
    /// <param name="present">Makes the result from those, with some warnings on every figure.</param>
    public TResult Answer<TRequest, TOutcome, TResult>(
        TRequest request, Func<TRequest, TOutcome> sample, Func<TOutcome, EstimateWarnings, TResult> present)
    {
        if (Journal is not null && Journal.TryGetResult(out TResult? stored))
        {
            return stored;
        }

        TOutcome outcome;
        try
        {
            using AmbientCancellation.Scope scope = AmbientCancellation.Enter(Plan.Cancellation);
            outcome = sample(request);
        }
        catch (OutOfMemoryException cause) when (MemoryLimit.Explains(Inputs))
        {
            throw MemoryLimit.RanOut(Inputs, cause);
        }

        TResult result = present(outcome, Notices);
        return Journal is null || Journal.Finish(result)
            ? result
            : present(outcome, Notices | EstimateWarnings.CheckpointNotSaved);
    }

    /// <summary>Replaces the plan, which is allowed until the first pass.</summary>
    public void Follow(in RunPlan plan) => _plan = plan;

    /// <summary>Takes hold of the cluster and the checkpoint, once the inputs are declared.</summary>
    public void Open()
    {
        RunOptions options = Plan.Options;
        _notices = (int)(options.RelativeError >= 1 ? EstimateWarnings.LooseTarget : 0);
        Role = options.Cluster?.RoleOf(this);
        Journal = options.Checkpoint is null ? null : Journal.Open(this);
        if (ReplaysFirstRelease)
        {
            Inputs.ReplayFirstRelease();
        }
    }

    /// <summary>Gives columns to the inputs that the outputs may read, or to all.</summary>
    public void ArrangeInputs(bool drawAll)
    {
        Inputs.Arrange(Kernel.Reads, drawAll || Plan.Traits.Has(KernelTraits.Opaque), Plan.Options.Seed);
        Notice(Inputs.ExceedsRange ? EstimateWarnings.OutOfRange : 0);
    }

    /// <summary>What a design for up to some samples is planned from.</summary>
    public DesignRequest Request(long budget) => new(Inputs, Plan.Method, budget, Resumption.MayStopEarly);

    /// <summary>An object of a class that is kept from call to call.</summary>
    public T Reuse<T>()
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

    /// <summary>Stops the threads, saves any checkpoint, and lets go of the model and the buffers.</summary>
    public void Close()
    {
        (Role as IDispatcher)?.Dispose();
        _pool.Dismiss();
        using (Journal)
        {
            Scheduler.Release();
        }

        (Journal, Role, _plan) = (null, null, default);
        Inputs.Clear();
    }
}
