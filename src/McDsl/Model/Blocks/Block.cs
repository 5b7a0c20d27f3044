namespace McDsl.Model;

/// <summary>A run of samples whose draws depend only on the seed, the input and the block: the unit of work.</summary>
/// <param name="Index">The number of blocks before it.</param>
/// <param name="FirstSample">The number of samples before it.</param>
/// <param name="Count">The number of samples in it.</param>
/// <param name="Stage">The stage of the layout that it is in.</param>
/// <param name="Series">The series of that stage that it is in.</param>
/// <param name="Offset">The number of samples before it in that series.</param>
internal readonly record struct Block(long Index, long FirstSample, int Count, int Stage, long Series, long Offset)
{
    public const int MostSamples = Limits.MostBlockSamples;
}
