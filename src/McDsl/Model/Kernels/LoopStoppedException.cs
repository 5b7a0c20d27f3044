namespace McDsl.Model;

/// <summary>Leaves a loop of generated code. The worker turns it into what the user sees.</summary>
/// <param name="sample">The place in its block of a sample that was still in the loop.</param>
internal sealed class LoopStoppedException(int sample) : Exception
{
    public int Sample => sample;
}
