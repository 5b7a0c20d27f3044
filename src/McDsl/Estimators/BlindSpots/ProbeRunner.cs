using System.Runtime.InteropServices;
using McDsl.Execution;
using McDsl.Model;
using McDsl.Numerics;
using McDsl.Runtime;

namespace McDsl.Estimators;

/// <summary>
/// Evaluates the generated vector code at <see cref="Probe"/>s. That code calls nothing of the user's, so these are no
/// model evaluations: they have no effects, and do not count as samples.
/// </summary>
internal sealed class ProbeRunner(Call call, Func<Kernel> createKernel)
{
    // A probe's batch has a column for every input, so more would take megabytes.
    private const int MostColumns = 4096;

    private readonly Exploration _reducer = new();
    private Worker? _worker;

    public ProbePoints Points { get; } = new();

    public bool CanProbe
    {
        get
        {
            const KernelTraits Relevant =
                KernelTraits.Translated | KernelTraits.CallsLanes | KernelTraits.Opaque | KernelTraits.SharesState;
            bool can = (call.Plan.Traits & Relevant) == KernelTraits.Translated && call.Inputs.Columns <= MostColumns;
            foreach (Input input in call.Inputs.Drawn)
            {
                can &= input.Source.HasQuantile;
            }

            return can;
        }
    }

    /// <summary>The doubles for each evaluation: its weight, and then the outputs.</summary>
    private int Stride => 1 + call.Kernel.Outputs.Length;

    /// <summary>Appends the values at the probes of <see cref="Points"/>. False if the model fails at any.</summary>
    public bool TryEvaluate(bool paired, List<double> values)
    {
        Points.Plan(paired, call.Inputs.Columns);
        Worker worker = _worker ??= new Worker(call, createKernel());
        try
        {
            worker.Begin(Points, _reducer);
            for (long index = 0; index < Points.Layout.Blocks; index++)
            {
                Block block = Points.Layout[index];
                worker.Evaluate(block, 0, block.Count);
                Append(worker.Values, block.Count, values);
            }

            return true;
        }
        catch (Exception) when (!call.Plan.Cancellation.IsCancellationRequested)
        {
            // No sample has gone there, so it is no failure of the run.
            return false;
        }
        finally
        {
            worker.End();
        }
    }

    /// <summary>The mean of weight × integrand over some consecutive probes, and their mirror images.</summary>
    public double Term(List<double> values, int firstProbe, int probes, in Integrand integrand)
    {
        int group = Points.Structure.Group, stride = Stride;
        ReadOnlySpan<double> rows =
            CollectionsMarshal.AsSpan(values).Slice(firstProbe * group * stride, probes * group * stride);
        double sum = 0;
        for (int row = 0; row < rows.Length; row += stride)
        {
            sum += rows[row] * integrand.At(rows[row + 1 + integrand.Output]);
        }

        return sum / (probes * group);
    }

    private void Append(BlockValues block, int count, List<double> values)
    {
        (int start, int stride) = (values.Count, Stride);
        CollectionsMarshal.SetCount(values, start + (count * stride));
        Span<double> rows = CollectionsMarshal.AsSpan(values)[start..];
        (bool biased, bool integrated) = (call.Inputs.IsBiased, call.Inputs.IsIntegrated);
        for (int row = 0; row < count; row++)
        {
            rows[row * stride] =
                Repeatable.Exp((biased ? block.LogWeights[row] : 0) + (integrated ? block.LogVolumes[row] : 0));
        }

        for (int output = 0; output < block.Outputs; output++)
        {
            ReadOnlySpan<double> column = block.Output(output);
            for (int row = 0; row < count; row++)
            {
                rows[(row * stride) + 1 + output] = column[row];
            }
        }
    }

    /// <summary>Tells the worker to let any value through. Nothing is summarised.</summary>
    private sealed class Exploration : Reducer
    {
        public override int SummaryLength => 0;

        public override int ScratchColumns => 0;

        public override bool ForgivesFailures => true;

        public override bool IsExploratory => true;

        // An extreme input may keep a loop going for ever. This many trips take about a millisecond.
        public override long? MostLoopTrips => 100_000;

        public override void Summarize(
            in Block block, BlockValues values, Span<double> scratch, Span<double> summary) =>
            throw new NotSupportedException();

        public override void Merge(Span<double> summary, ReadOnlySpan<double> following) =>
            throw new NotSupportedException();

        public override Estimate Headline(ReadOnlySpan<double> summary) => throw new NotSupportedException();
    }
}
