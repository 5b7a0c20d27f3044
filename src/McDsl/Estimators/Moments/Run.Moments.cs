using McDsl.Estimators;

namespace McDsl.Runtime;

public sealed partial class Run
{
    /// <summary>Estimates the moments of the kernel's first output, up to an order.</summary>
    public MomentsEstimate Moments(Argument order)
    {
        int highest = order.Count(1, Limits.HighestMoment, nameof(Moments), "Order");
        var reducer = new MomentsReducer(PlanSamples(), highest);
        return Answer(reducer, (summary, ending) => reducer.Result(summary, ending, Kernel.Outputs[0]));
    }
}
