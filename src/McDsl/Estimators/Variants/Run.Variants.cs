using McDsl.Estimators;
using McDsl.Sampling;

namespace McDsl.Runtime;

public sealed partial class Run
{
    /// <summary>Estimates the Sobol indices of the kernel's first output, with interactions up to an order.</summary>
    public SensitivityEstimate Sensitivity(Argument order, (string Name, string[] Members)[]? groups = null)
    {
        const string Estimator = "[Sensitivity]";
        int highest = order.Count(1, Limits.HighestInteraction, nameof(Sensitivity), "Order");
        InputGroups grouped = GroupInputs(groups, Estimator);
        var subsets = new Subsets(grouped.Read.Count, highest);
        var design = new VariantDesign(grouped, subsets.Variants) { Estimator = Estimator };
        var reducer = new SensitivityReducer(PlanVariants(design), grouped, subsets);
        return Answer(reducer, (summary, ending) => reducer.Result(summary, ending, Kernel.Outputs[0], highest));
    }

    /// <summary>
    /// Estimates how much of the variance of the kernel's first output goes when each input is fixed.
    /// </summary>
    public VaryAllButOneEstimate VaryAllButOne(
        (string Name, string[] Members)[]? groups = null, (string Input, Argument Value)[]? fixedAt = null)
    {
        const string Estimator = "[VaryAllButOne]";
        InputGroups grouped = GroupInputs(groups, Estimator);
        if (grouped.Read.Count >= Limits.MostVariants)
        {
            throw new ArgumentException(FormattableString.Invariant(
                $"{Estimator} takes at most {Limits.MostVariants - 1:N0} inputs. Join some with [InputGroup]."));
        }

        var design = new VariantDesign(grouped, [[], .. grouped.Read.Select(int[] (_, group) => [group])])
        {
            Estimator = Estimator,
            FixedValues = FixedValues(fixedAt ?? []),
        };
        var reducer = new VaryAllButOneReducer(PlanVariants(design), grouped);
        return Answer(reducer, (summary, ending) => reducer.Result(summary, ending, Kernel.Outputs[0]));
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

    private InputGroups GroupInputs((string Name, string[] Members)[]? groups, string estimator)
    {
        ArrangeInputs();
        bool mayReadAll = Traits.Has(KernelTraits.Opaque);
        return new(Inputs, input => mayReadAll || Kernel.Reads.Contains(input.Name), groups ?? [], estimator);
    }

    private SamplePlan PlanVariants(VariantDesign design)
    {
        design.Plan(Request(Options.Budget));
        return PlanSamples(design, Weighting.None);
    }

    private Dictionary<Input, double> FixedValues((string Input, Argument Value)[] given)
    {
        var values =
            given.ToDictionary(pair => Inputs[pair.Input], pair => CheckFixedValue(Inputs[pair.Input], pair.Value));
        foreach (Input input in Inputs.Drawn)
        {
            if (input.Joint is null && !values.ContainsKey(input))
            {
                values[input] = input.Law.HasQuantile ? input.Law.Quantile(0.5) : throw new ArgumentException(
                    $"[VaryAllButOne] needs the median of {input.Name}, but {input.Law} has no quantile function."
                        + " Give a value with [FixedAt].",
                    input.Name);
            }
        }

        return values;
    }
}
