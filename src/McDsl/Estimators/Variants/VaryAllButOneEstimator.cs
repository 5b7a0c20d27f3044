using McDsl.Model;
using McDsl.Runtime;

namespace McDsl.Estimators;

/// <summary>How much of an output's variance goes when each input is fixed.</summary>
internal sealed class VaryAllButOneEstimator(
    (string Name, string[] Members)[] groups, (string Input, Argument Value)[] fixedAt)
    : IEstimator<VaryAllButOneEstimate>
{
    private const string Name = "[VaryAllButOne]";

    public Func<EstimateWarnings, VaryAllButOneEstimate> Sample(Sampler sampler)
    {
        var grouped = InputGroups.Of(sampler.Call, groups, Name);
        if (grouped.Read.Count >= Limits.MostVariants)
        {
            throw new ArgumentException(FormattableString.Invariant(
                $"{Name} takes at most {Limits.MostVariants - 1:N0} inputs. Join some with [InputGroup]."));
        }

        var design = new VariantDesign(grouped, [[], .. grouped.Read.Select(int[] (_, group) => [group])])
        {
            Estimator = Name,
            FixedValues = FixedValues(sampler.Call.Inputs),
        };
        var reducer = new VaryAllButOneReducer(sampler.PlanSamples(sampler.Planned(design), Weighting.None), grouped);
        string output = sampler.Call.Kernel.Outputs[0];
        return sampler.Reduce(reducer, (summary, warnings) => reducer.Result(summary, warnings, output));
    }

    private static double CheckFixedValue(Input input, Argument value)
    {
        (double least, double most) = input.Kind switch
        {
            InputKind.Flag => (0, 1),
            InputKind.Whole32 => (int.MinValue, int.MaxValue),
            _ => (-Argument.LargestWhole, Argument.LargestWhole),
        };
        return input.Kind == InputKind.Real ? value.Finite("FixedAt", "value")
            : double.IsInteger(value.Value) && value.Value >= least && value.Value <= most ? value.Value
            : throw value.Refuse("FixedAt", "value", $"a whole number that {input.Name} can hold");
    }

    private Dictionary<Input, double> FixedValues(InputSet inputs)
    {
        var values =
            fixedAt.ToDictionary(pair => inputs[pair.Input], pair => CheckFixedValue(inputs[pair.Input], pair.Value));
        foreach (Input input in inputs.Drawn)
        {
            if (input.Joint is null && !values.ContainsKey(input))
            {
                values[input] = input.Law.HasQuantile ? input.Law.Quantile(0.5) : throw new ArgumentException(
                    $"{Name} needs the median of {input.Name}, but {input.Law} has no quantile function."
                        + " Give a value with [FixedAt].",
                    input.Name);
            }
        }

        return values;
    }
}
