namespace McDsl.Generator.Declarations;

/// <summary>Reads every attribute that says how to sample.</summary>
internal static class SamplingParser
{
    public static void Parse(EstimatorPlan plan)
    {
        if (PosteriorParser.Parse(plan) || AutoBiasParser.Parse(plan))
        {
            return;
        }

        BiasParser.Parse(plan);
        DesignParser.Parse(plan);
        ControlParser.Parse(plan);
    }
}
