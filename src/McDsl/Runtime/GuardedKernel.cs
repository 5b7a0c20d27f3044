using System.ComponentModel;
using System.Diagnostics.CodeAnalysis;
using McDsl.Model;

namespace McDsl.Runtime;

/// <summary>
/// For generated code only. The kernel of a model that has parts which the generator cannot see: a delegate, an object
/// from another assembly, or a subclass. It checks at run time what could not be checked at compile time.
/// </summary>
/// <typeparam name="TModel">The model's class.</typeparam>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class GuardedKernel<[DynamicallyAccessedMembers(DynamicallyAccessedMemberTypes.AllFields)] TModel>
    : Kernel<TModel>
    where TModel : class
{
    private Type? _checked;
    private StateWatch? _watch;

    internal override void Bind(object? model, InputSet? inputs)
    {
        _watch?.Leave();
        _watch = null;
        base.Bind(model, inputs);
    }

    internal override void DeclareInputs(object model, Run run)
    {
        base.DeclareInputs(model, run);

        // A subclass's own inputs matter only if its code can be reached.
        Type type = ModelCopier.RunsUnseenCode(model, this) ? model.GetType() : typeof(TModel);
        if (type != _checked)
        {
            HiddenInputs.RequireNone(type, run.Call.Inputs);
            _checked = type;
        }
    }

    internal override void EvaluateScalars(ref ScalarRange range)
    {
        bool inPlace = !ModelCopier.SeesAllFields;
        if (!ModelCopier.RunsUnseenCode(Model, this) || (Traits.Has(KernelTraits.SharesState) && !inPlace))
        {
            base.EvaluateScalars(ref range);
            return;
        }

        _watch ??= StateWatch.Join(Model, inPlace);
        for (ScalarRange whole = range; ; range = whole)
        {
            StateWatch.Turn turn = _watch.Begin(range.Cancellation);
            try
            {
                base.EvaluateScalars(ref range);
            }
            catch when (turn.IsShared && _watch.HasChanged())
            {
                // The exception may be no more than a symptom of the race.
                continue;
            }
            finally
            {
                turn.Dispose();
            }

            if (!turn.IsShared || !_watch.HasChanged())
            {
                return;
            }
        }
    }
}
