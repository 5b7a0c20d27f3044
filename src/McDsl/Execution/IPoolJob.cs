namespace McDsl.Execution;

/// <summary>Work that every thread of a <see cref="WorkerPool"/> takes pieces of until none is left.</summary>
internal interface IPoolJob
{
    /// <summary>Does one thread's share. The caller's thread has rank 0.</summary>
    void Work(Worker worker, int rank);
}
