using System.Runtime.ExceptionServices;
using McDsl.Designs;
using McDsl.Runtime;

namespace McDsl.Execution;

/// <summary>
/// The threads of a run. The caller's thread leads; the others start when first needed and last until the run ends.
/// They are not pool threads, since a model may block for minutes and a busy pool would leave cores idle.
/// </summary>
internal sealed class WorkerPool
{
    private readonly Call _call;
    private readonly Func<Kernel> _createKernel;
    private readonly List<Helper> _helpers = [];
    private readonly Lock _gate = new();
    private readonly LoopDeadline _deadline = new();
    private Design _design = null!;
    private Reducer _reducer = null!;
    private ExceptionDispatchInfo? _failure;
    private long _failedAt;

    public WorkerPool(Call call, Func<Kernel> createKernel)
    {
        (_call, _createKernel) = (call, createKernel);
        Lead = new Worker(call, createKernel(), _deadline);
    }

    public Worker Lead { get; }

    /// <summary>Where the earliest piece of work that failed begins. Work that begins later need not be done.</summary>
    public long FailedAt => Volatile.Read(ref _failedAt);

    public void Begin(Design design, Reducer reducer)
    {
        (_design, _reducer, _failure, _failedAt) = (design, reducer, null, long.MaxValue);
        if (_call.Plan.Options.HasTimeLimit)
        {
            _deadline.Start(_call.Plan.Options.TimeLimit!.Value);
        }

        Lead.Begin(design, reducer);
        foreach (Helper helper in _helpers)
        {
            helper.Worker.Begin(design, reducer);
        }
    }

    /// <summary>
    /// Runs a job on several threads at once, and then throws the earliest failure that any reported.
    /// </summary>
    public void Perform(IPoolJob job, int threads)
    {
        while (_helpers.Count < threads - 1)
        {
            var worker = new Worker(_call, _createKernel(), _deadline);
            worker.Begin(_design, _reducer);
            _helpers.Add(new Helper(this, worker, _helpers.Count + 1));
        }

        for (int i = 0; i < threads - 1; i++)
        {
            _helpers[i].Start(job);
        }

        Attempt(job, Lead, 0);
        for (int i = 0; i < threads - 1; i++)
        {
            _helpers[i].Wait();
        }

        _failure?.Throw();
    }

    /// <summary>Reports that the work that begins at a sample failed.</summary>
    public void Fail(long sample, Exception exception)
    {
        lock (_gate)
        {
            if (sample < _failedAt)
            {
                (_failedAt, _failure) = (sample, ExceptionDispatchInfo.Capture(exception));
            }
        }
    }

    public void Dismiss()
    {
        foreach (Helper helper in _helpers)
        {
            helper.Dispose();
        }

        _helpers.Clear();
        _failure = null;
        _deadline.Stop();
        Lead.End();
    }

    private void Attempt(IPoolJob job, Worker worker, int rank)
    {
        try
        {
            job.Work(worker, rank);
        }
        catch (Exception exception)
        {
            Fail(-1, exception);
        }
    }

    private sealed class Helper : IDisposable
    {
        private readonly SemaphoreSlim _started = new(0);
        private readonly SemaphoreSlim _finished = new(0);
        private readonly Thread _thread;
        private IPoolJob? _job;

        public Helper(WorkerPool pool, Worker worker, int rank)
        {
            Worker = worker;
            _thread = new Thread(() => Serve(pool, rank)) { IsBackground = true, Name = "McDsl worker" };
            _thread.Start();
        }

        public Worker Worker { get; }

        public void Start(IPoolJob? job)
        {
            _job = job;
            _started.Release();
        }

        public void Wait() => _finished.Wait();

        public void Dispose()
        {
            Start(null);
            _thread.Join();
            _started.Dispose();
            _finished.Dispose();
            Worker.End();
        }

        private void Serve(WorkerPool pool, int rank)
        {
            for (_started.Wait(); _job is { } job; _started.Wait())
            {
                pool.Attempt(job, Worker, rank);
                _finished.Release();
            }
        }
    }
}
