using System.ComponentModel;
using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using McDsl.Model;
using McDsl.Numerics;

namespace McDsl.Runtime;

/// <summary>For generated code only. The part of a <see cref="Kernel"/> that touches the model.</summary>
/// <typeparam name="TModel">The model's class.</typeparam>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class Kernel<[DynamicallyAccessedMembers(DynamicallyAccessedMemberTypes.AllFields)] TModel>
    : Kernel, IDeclaresInputs
    where TModel : class
{
    private TModel? _model;
    private TModel? _copy;

    /// <summary>The user's instance, which is only ever read.</summary>
    protected TModel Model => _model!;

    private bool HasScalarLoop => Outputs.Length == 1 && (Traits & KernelTraits.Translated) == 0;

    private TModel Copy => _copy ??= (TModel)ModelCopier.Copy(Model, this);

    internal override void Bind(object? model, InputSet? inputs)
    {
        base.Bind(model, inputs);
        _model = (TModel?)model;
        _copy = null;
    }

    internal override bool IsSubclass(object model) => model.GetType() != typeof(TModel);

    void IDeclaresInputs.DeclareInputs(object model, Run run) => DeclareInputs(model, run);

    internal virtual void DeclareInputs(object model, Run run) => Describe((TModel)model, run);

    internal override object CopyAt(Sample sample) => ModelAt(sample);

    internal override double OutputAt(Sample sample) => Invoke(Copy, sample, 0);

    [MethodImpl(Lanes.Hot)]
    internal override void EvaluateScalars(ref ScalarRange range)
    {
        if (range.Margins is { } margins)
        {
            margins.Evaluate(this, ref range);
            return;
        }

        (TModel copy, Batch batch, CancellationToken cancellation) = (Copy, range.Batch, range.Cancellation);
        ReadOnlySpan<double> logWeights = batch.Inputs.IsBiased ? range.Values.LogWeights : [];
        if (HasScalarLoop && range.IsQuick
            && (logWeights.IsEmpty || RowMasks.AllFinite(logWeights[range.Index..range.End])))
        {
            RunScalarLoop(copy, ref range);
            return;
        }

        ref double results = ref range.Values.AllOutputs[0];
        (int start, int outputs) = (batch.Start, range.Values.Outputs);
        for (int index = range.Index; index < range.End && !cancellation.IsCancellationRequested; index++)
        {
            if ((uint)index < (uint)logWeights.Length && logWeights[index] == double.NegativeInfinity)
            {
                continue;
            }

            range.Index = index;
            for (int turn = range.HasLikelihood ? -1 : 0, end = turn + outputs; turn < end; turn++)
            {
                int output = range.Output = turn < 0 ? outputs - 1 : turn;
                double value = Invoke(copy, new Sample(batch, index - start), output);
                Unsafe.Add(ref results, (output * BlockValues.Stride) + index) = value;
                if (!double.IsFinite(value))
                {
                    bool fails = output >= range.SkippableOutputs && !(turn < 0 && value == double.NegativeInfinity);
                    (range.End, end) = (fails ? index + 1 : range.End, turn < 0 ? 0 : end);
                }
            }
        }
    }

    /// <summary>Tells the run of every input and its law.</summary>
    protected abstract void Describe(TModel model, Run run);

    /// <summary>Sets the inputs of a copy of the model.</summary>
    protected abstract void Load(TModel model, Sample sample);

    /// <summary>Sets the inputs of a copy of the model, and calls one of its own outputs.</summary>
    protected abstract double Invoke(TModel model, Sample sample, int output);

    /// <summary><see cref="Invoke"/> for each sample, in a loop into which the model's code can be inlined.</summary>
    protected virtual void InvokeEach(TModel model, ScalarBatch samples) => throw new NotSupportedException();

    /// <summary>This thread's copy of the model, with its inputs set to one sample.</summary>
    protected TModel ModelAt(Sample sample)
    {
        Load(Copy, sample);
        return Copy;
    }

    [MethodImpl(Lanes.EachBlock)]
    private void RunScalarLoop(TModel copy, ref ScalarRange range)
    {
        int begun = 0;
        try
        {
            Span<double> outputs = range.Values.Output(0)[range.Index..range.End];
            InvokeEach(copy, new ScalarBatch(range.Batch, range.Index - range.Batch.Start, outputs, ref begun));
        }
        finally
        {
            range.Index += begun;
        }
    }
}
