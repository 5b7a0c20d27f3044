using McDsl.Model;
using static System.FormattableString;

namespace McDsl.Execution;

/// <summary>Words a <see cref="SampleException"/> for a sample of the block that a batch holds.</summary>
internal static class SampleFailure
{
    private const int MostInputsShown = 24;

    // Each takes about 100 bytes, and an array input may have millions.
    private const int MostElementsKept = 100_000;

    public static SampleException NotFinite(string output, Batch batch, int sample, double value) => Create(
        output, batch, sample, Invariant($"is {value}"), " To leave such samples out, set OnNonFinite to Skip.", null);

    public static SampleException Threw(string output, Batch batch, int sample, Exception cause) =>
        Create(output, batch, sample, $"threw {cause.GetType().Name}", " " + cause.Message, cause);

    public static SampleException Unrepeatable(string output, Batch batch, int from, int to, Exception cause) => Create(
        output,
        batch,
        from,
        $"threw {cause.GetType().Name}",
        Invariant($" It may have been any of the {to - from} samples from there, as none threw again. {cause.Message}"),
        cause);

    public static SampleException BadWeight(string output, Batch batch, int sample) => Create(
        output, batch, sample, "has no finite weight", " The law's density is infinite or the biasing one is 0 there.",
            null);

    public static SampleException Stuck(string output, Batch batch, int sample, double seconds) => Create(
        output,
        batch,
        sample,
        "was stuck in a loop",
        Invariant($" It had run for {seconds:0.#} s and the time limit had passed; an estimate without it would be")
            + " biased. Bound the loop, or raise TimeLimit if it does end.",
        null);

    public static SampleException Looping(string output, Batch batch, int sample) =>
        Create(output, batch, sample, "was still in a loop", "", null);

    private static SampleException Create(
        string output, Batch batch, int sample, string what, string detail, Exception? cause)
    {
        var inputs = new OrderedDictionary<string, double>();
        foreach (Input input in batch.Inputs.Drawn)
        {
            for (int element = 0; element < Math.Min(input.Count, MostElementsKept); element++)
            {
                inputs[input.NameOf(element)] = batch.At(input.FirstColumn + element, sample - batch.Start);
            }
        }

        long index = batch.Block.FirstSample + sample;
        string values = string.Join(", ", inputs.Take(MostInputsShown).Select(i => Invariant($"{i.Key} = {i.Value}")));
        string where = inputs.Count == 0 ? "" : ", where " + values;
        string more = inputs.Count > MostInputsShown ? " (the property Inputs has more)" : "";
        return new(Invariant($"{output} {what} at sample {index}{where}{more}.{detail}"), output, index, inputs, cause);
    }
}
