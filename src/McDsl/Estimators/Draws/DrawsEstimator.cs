using McDsl.Execution;

namespace McDsl.Estimators;

/// <summary>Every input and every output, sample by sample.</summary>
internal sealed class DrawsEstimator : IEstimator<SampleSet>
{
    public bool DrawsEveryInput => true;

    public Func<EstimateWarnings, SampleSet> Sample(Sampler sampler)
    {
        (Call call, RunOptions options) = (sampler.Call, sampler.Call.Plan.Options);
        if (options.HasErrorTarget && sampler.Estimands.Length == 0)
        {
            throw new ArgumentException(
                "An error target for DrawSamples applies to the outputs' means, but this model has no output."
                + " Set Samples instead.");
        }

        var store = new SampleStore(call.Inputs, call.Kernel.Outputs, sampler.Weighting != Weighting.None);
        if (options.Budget > store.MostSamples)
        {
            // The default of an error target is no request for so many.
            call.Follow(options is { Samples: null, HasErrorTarget: true } && store.MostSamples > 0
                ? call.Plan with { Options = options with { Samples = store.MostSamples } }
                : throw store.TooMany(options.Budget));
        }

        try
        {
            // It has every warning already, as no checkpoint is saved after it.
            SampleSet samples = sampler.Keep(store);
            return _ => samples;
        }
        finally
        {
            store.Release();
        }
    }
}
