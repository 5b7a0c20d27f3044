using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;
using McDsl.Execution;
using McDsl.Model;
using McDsl.Runtime;

namespace McDsl.Clustering;

/// <summary>
/// One call of the generated method on a silo, on threads of its own. Its passes end as the client's did, and in the
/// present one its pool works on the job's items.
/// </summary>
[SuppressMessage("Design", "CA1001", Justification = "Its token has no timer, and may be cancelled at any time.")]
internal sealed class SiloCall(SiloJob job, SiloModel model) : Cluster, IFollower, IPoolJob
{
    private readonly CancellationTokenSource _cancellation = new();
    private Call _call = null!;
    private SharedPass _shared = null!;
    private int _pass = -1;

    public SiloCall Again() => new(job, model);

    public void Start()
    {
        model.Hold();
        new Thread(Execute) { IsBackground = true, Name = "McDsl job" }.UnsafeStart();
    }

    public void Cancel() => _ = _cancellation.CancelAsync();

    public PassOutcome Serve(SharedPass pass)
    {
        (Outcome? outcome, string signature) = job.Look(this, ++_pass);
        if (outcome is null)
        {
            _shared = signature == pass.Sign() ? pass : throw new ClusterException(
                "draws other samples than the client for the same model and seed. Its McDsl may be another build,"
                + " or its platform's math library may differ.");
            job.Offer(pass.Threads);
            pass.Pool.Perform(this, pass.Threads);
            outcome = job.Look(this, _pass).Outcome!;
        }

        return outcome.Unpack();
    }

    public void Work(Worker worker, int rank)
    {
        // Pooled memory may hold anything, and weights that no design writes would carry it to the client.
        worker.Values.LogWeights.Clear();
        worker.Values.LogVolumes.Clear();
        while (job.TryTake(this, _pass, out Assignment assignment, out int piece))
        {
            long started = Stopwatch.GetTimestamp();
            try
            {
                Compute(assignment, piece, worker);
            }
            catch (Exception fault)
            {
                assignment.Fail(piece, fault);
            }

            try
            {
                job.Return(assignment, assignment.Finish(Stopwatch.GetElapsedTime(started), worker, _shared.Reducer));
            }
            catch (Exception fault)
            {
                Refuse(fault);
            }
        }
    }

    internal override IClusterRole RoleOf(Call call)
    {
        _call = call;
        return model.Order.DifferenceFrom(call) is { } difference
            ? throw new ClusterException($"has {difference}.")
            : this;
    }

    private void Execute()
    {
        try
        {
            model.Invoke(this, _cancellation.Token);
            throw new ClusterException("came to the end of the run before the client.");
        }
        catch (Exception fault)
        {
            Refuse(fault);
        }
        finally
        {
            model.Release();
        }
    }

    private void Refuse(Exception fault)
    {
        string reason = fault is ClusterException
            ? fault.Message
            : $"failed with {fault.GetType().Name}: {fault.Message}";
        if (job.Refuse(this, reason))
        {
            model.Host.LogRefusal(model.Order.Model, reason, fault is ClusterException ? null : fault);
        }
    }

    private void Compute(Assignment assignment, int piece, Worker worker)
    {
        bool sharesState = _call.Plan.Traits.Has(KernelTraits.SharesState);

        // Unlike Wait, this serves jobs in the order that they ask.
        model.Host.Turns.WaitAsync(_call.Plan.Cancellation).GetAwaiter().GetResult();
        try
        {
            using SharedStateLock? held = sharesState
                ? SharedStateLock.Enter(_call.Plan.Model.GetType(), _call.Plan.Cancellation)
                : null;
            assignment.Compute(piece, worker, _shared);
        }
        finally
        {
            model.Host.Turns.Release();
        }
    }
}
