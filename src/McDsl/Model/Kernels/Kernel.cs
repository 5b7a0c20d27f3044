using System.ComponentModel;
using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Runtime.CompilerServices;
using McDsl.Model;
using McDsl.Numerics;

namespace McDsl.Runtime;

/// <summary>For generated code only. Evaluates some outputs of a model. Each thread has its own.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class Kernel
{
    private InputSet? _inputs;
    private EstimateWarnings _notices;
    private CancellationToken _stop;
    private long _tripsLeft = long.MaxValue;

    /// <summary>The names of the outputs, in the order of their columns.</summary>
    protected internal string[] Outputs { get; init; } = [];

    /// <summary>The inputs that the outputs read, in the order of their columns, with the arrays last.</summary>
    protected internal string[] Reads { get; init; } = [];

    /// <summary>The model's array fields that the outputs write to. Each thread gets its own copy.</summary>
    protected internal string[] ScratchArrays { get; init; } = [];

    /// <summary>A hash of the code that the outputs run, and of the attributes that bear on them.</summary>
    protected internal string Code { get; init; } = "";

    /// <summary>The <see cref="Code"/> that release 0.1.0 gave, if that overlooked some code.</summary>
    protected internal string? FirstCode { get; init; }

    /// <summary>
    /// Under Native AOT, finds the static fields that the outputs read, beyond <see cref="Statics"/>.
    /// </summary>
    protected internal Func<FieldInfo?[]>? StaticFields { get; init; }

    /// <summary>The names of the members that the outputs change outside their thread's copy of the model.</summary>
    protected internal string[] Changes { get; init; } = [];

    /// <summary>Reads the static values that the outputs use, and a type from each library that they call.</summary>
    protected internal Func<(string Name, object? Value)[]>? Statics { get; init; }

    /// <summary>What the generator found out about the outputs.</summary>
    protected internal KernelTraits Traits { get; init; }

    /// <summary>The number of columns that carry values from one loop of a long model to the next.</summary>
    protected internal int CarriedColumns { get; init; }

    /// <summary>Whether the vector code has loops that may run for long, which poll for a reason to stop.</summary>
    protected internal bool HasLongLoops { get; init; }

    /// <summary>Takes the model for one run, or lets go of it.</summary>
    internal virtual void Bind(object? model, InputSet? inputs) => (_inputs, _notices, _stop) = (inputs, 0, default);

    /// <summary>Says what ends long loops: a number of trips round all of them together, or a token.</summary>
    internal void LimitLoops(long trips, CancellationToken stop) => (_tripsLeft, _stop) = (trips, stop);

    /// <summary>What the vector code has noticed since the last call.</summary>
    internal EstimateWarnings TakeNotices()
    {
        EstimateWarnings notices = _notices;
        _notices = 0;
        return notices;
    }

    internal abstract bool IsSubclass(object model);

    /// <summary>Calls the model's own methods, on this thread's copy of the model.</summary>
    internal abstract void EvaluateScalars(ref ScalarRange range);

    /// <summary>This thread's copy of the model, with its inputs set to one sample.</summary>
    internal abstract object CopyAt(Sample sample);

    /// <summary>The first output at one sample, by the model's own method.</summary>
    internal abstract double OutputAt(Sample sample);

    // These are not protected internal, since an override would then differ in an assembly that sees our internals.
    internal void PrepareVectors() => Prepare();

    /// <summary>Runs the vector loops on some rows of a batch, whose first row's first output is given.</summary>
    [MethodImpl(Lanes.EachBlock)]
    internal void EvaluateVectors(Batch batch, ref double outputs, int from, int to)
    {
        if (Lanes.Wide)
        {
            Evaluate(new Vector512Batch(batch, ref outputs, from, to));
        }
        else
        {
            Evaluate(new VectorBatch(batch, ref outputs, from, to));
        }
    }

    /// <summary>Finds one of <see cref="StaticFields"/>, and keeps it from being trimmed.</summary>
    protected static FieldInfo? StaticField(
        [DynamicallyAccessedMembers(DynamicallyAccessedMemberTypes.AllFields)] Type owner, string name) =>
        owner.GetField(name, BindingFlags.Static | BindingFlags.Public | BindingFlags.NonPublic);

    /// <summary>Computes, once a run, the values that no input affects.</summary>
    protected virtual void Prepare()
    {
    }

    /// <summary>The vector loop for AVX-512.</summary>
    protected virtual void Evaluate(Vector512Batch batch) => throw new NotSupportedException();

    /// <summary>The vector loop for every other processor.</summary>
    protected virtual void Evaluate(VectorBatch batch) => throw new NotSupportedException();

    /// <summary>Notes that a sample has met something which puts the result in doubt.</summary>
    [MethodImpl(Lanes.Inline)]
    protected void Notice(EstimateWarnings warning) => _notices |= warning;

    /// <summary>Leaves the vector code if the run wants its loops to stop.</summary>
    /// <remarks>It calls nothing that returns, as the loop would then have to keep its vectors in memory.</remarks>
    [MethodImpl(Lanes.Inline)]
    protected void StopIfAsked(Vector512Samples samples, Vector512<double> looping)
    {
        if (--_tripsLeft < 0 || _stop.IsCancellationRequested)
        {
            throw Vector512Samples.Stopped(samples, looping);
        }
    }

    /// <summary>Leaves the vector code if the run wants its loops to stop.</summary>
    [MethodImpl(Lanes.Inline)]
    protected void StopIfAsked(VectorSamples samples, Vector<double> looping)
    {
        if (--_tripsLeft < 0 || _stop.IsCancellationRequested)
        {
            throw VectorSamples.Stopped(samples, looping);
        }
    }

    /// <summary>Finds the columns of an array input.</summary>
    protected InputArray FindArray(string input)
    {
        Input found = _inputs![input];
        return new(found.FirstColumn, found.Count);
    }
}
