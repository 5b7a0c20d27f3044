using McDsl.Model;
using McDsl.Runtime;

namespace McDsl.Execution;

/// <summary>
/// Evaluates an event's failure modes in place of the kernel's outputs, for a reducer that asks for them. Column k gets
/// mode k's margin, which is finite and negative where that mode occurs, and column modes + k its name's number.
/// </summary>
internal sealed class MarginLoop(Call call, LoopTimer timer) : IScalarLoop
{
    private readonly Margins _margins = new();

    public void Evaluate(Kernel kernel, ref ScalarRange range)
    {
        (Batch batch, BlockValues values, int modes) = (range.Batch, range.Values, range.Values.Outputs / 2);
        Span<double> columns = values.AllOutputs;
        for (; range.Index < range.End && !range.Cancellation.IsCancellationRequested; range.Index++)
        {
            ReadOnlySpan<Margins.Arm> arms = _margins.ModesOf(InTime(kernel, batch, range.Index));
            for (int mode = 0; mode < modes; mode++)
            {
                double margin = Margins.Far;
                for (int arm = mode; arm < arms.Length; arm += modes)
                {
                    margin = Math.Min(margin, arms[arm].Value);
                }

                columns[(mode * BlockValues.Stride) + range.Index] = Math.Max(margin, -Margins.Far);
                columns[((modes + mode) * BlockValues.Stride) + range.Index] = mode < arms.Length
                    ? arms[mode].Name
                    : -1;
            }
        }
    }

    private Margin InTime(Kernel kernel, Batch batch, int index)
    {
        while (true)
        {
            CancellationToken stop = timer.Begin(share: 1, call.Plan.Cancellation);
            try
            {
                _margins.Reset(stop);
                Margin margin = At(kernel, new Sample(batch, index - batch.Start));
                timer.Finish();
                return margin;
            }
            catch (OperationCanceledException stopped) when (stop.IsCancellationRequested
                && stopped.CancellationToken == stop)
            {
                if (call.Plan.Cancellation.IsCancellationRequested || !timer.IsEarly)
                {
                    throw new LoopStoppedException(index);
                }
            }
        }
    }

    private Margin At(Kernel kernel, Sample sample)
    {
        try
        {
            return call.Plan.Event!.Value.Find(kernel.CopyAt(sample), _margins);
        }
        catch (Exception exception) when (exception is not OperationCanceledException)
        {
            // A margin evaluates both sides of && and ||, so the fault may be one that the model itself avoids.
            return Occurs(kernel, sample) ? Margin.True : Margin.False;
        }
    }

    /// <summary>
    /// A search goes where the model may be undefined. Whether that matters is settled later, with weights.
    /// </summary>
    private static bool Occurs(Kernel kernel, Sample sample)
    {
        try
        {
            return kernel.OutputAt(sample) > 0;
        }
        catch (Exception exception) when (exception is not OperationCanceledException)
        {
            return false;
        }
    }
}
