namespace McDsl.Model;

/// <summary>What a design keeps in one thread's <see cref="Batch"/>, as the design itself is shared.</summary>
internal interface IDesignState
{
    /// <summary>Lets go of its buffers at the end of a pass.</summary>
    void Release();
}
