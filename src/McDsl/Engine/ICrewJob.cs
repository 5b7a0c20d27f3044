namespace McDsl.Engine;

/// <summary>Work that every thread of a <see cref="Crew"/> takes pieces of until none is left.</summary>
internal interface ICrewJob
{
    /// <summary>Does one thread's share. The caller's thread has rank 0.</summary>
    void Work(Worker worker, int rank);
}
