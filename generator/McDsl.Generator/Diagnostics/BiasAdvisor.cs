using McDsl.Generator.Declarations;
using static System.FormattableString;

namespace McDsl.Generator.Diagnostics;

/// <summary>Warns of a biasing density whose constants show that it is too narrow for its input.</summary>
internal sealed class BiasAdvisor(ModelContext model)
{
    private readonly ArgumentReader _reader = new(model);

    /// <param name="holder">The model's class, or one of its members.</param>
    public void Check(ISymbol holder)
    {
        foreach (IGrouping<string?, AttributeData> biases in holder.OwnAttributes()
            .Where(found => found.ShortName() is "Shift" or "Scale" or "Bias" && found.ConstructorArguments.Length == 2)
            .GroupBy(found => AttributeArgument.Positional(found)[0].Text))
        {
            if (biases.Key is not null && model.FindInput(biases.Key) is { } input
                && KnownLaw.Of(input, _reader) is { } law)
            {
                AttributeArgument? Argument(string name) => biases.Where(found => found.ShortName() == name)
                    .Select(found => AttributeArgument.Positional(found)[1])
                    .FirstOrDefault();

                CheckProposal(input, law, Argument("Bias"));
                CheckAffine(input, law, Argument("Shift"), Argument("Scale"));
            }
        }
    }

    /// <summary>
    /// The weights' variance is the integral of f²/w. Where f falls as exp(−c x^k) and w as exp(−c′ x^k′), that
    /// diverges if k′ is above k, or equals it while c′ is at least 2c.
    /// </summary>
    private void CheckProposal(ModelInput input, KnownLaw law, AttributeArgument? argument)
    {
        if (argument is null || KnownLaw.Of(_reader.Find(argument), model) is not { } proposal
            || !Covers(input, law, proposal.Lower, proposal.Upper, argument))
        {
            return;
        }

        ((double power, double rate), (double otherPower, double otherRate)) = (law.Tail, proposal.Tail);
        if (double.IsInfinity(law.Upper) && (otherPower > power || (otherPower == power && otherRate >= 2 * rate)))
        {
            model.Report(
                Rules.InfiniteVariance, argument.Location, "Bias", input.Name, "use a proposal with heavier tails");
        }
    }

    private void CheckAffine(ModelInput input, KnownLaw law, AttributeArgument? shift, AttributeArgument? scale)
    {
        double Value(AttributeArgument? argument, double none) =>
            argument is null ? none : _reader.Constant(argument) ?? double.NaN;

        double factor = Value(scale, 1);
        double about = Value(scale is null ? null : AttributeArgument.Named(scale.Attribute, "About"), 0);
        double offset = Value(shift, 0) + (about * (1 - factor));
        if ((shift ?? scale) is not { } last
            || !Covers(input, law, (law.Lower * factor) + offset, (law.Upper * factor) + offset, last))
        {
            return;
        }

        // Scaling by a multiplies the tail's rate by a^−k.
        double least = Math.Pow(0.5, 1 / law.Tail.Power);
        if (law.IsUnbounded && factor <= least)
        {
            string remedy = Invariant($"use a factor above {least:G3}");
            model.Report(Rules.InfiniteVariance, scale!.Location, "Scale", input.Name, remedy);
        }
    }

    private bool Covers(ModelInput input, KnownLaw law, double lower, double upper, AttributeArgument culprit)
    {
        // A bound that only rounding has moved is no loss.
        static bool IsPast(double a, double b) =>
            a > b && (double.IsInfinity(a - b) || a - b > 1e-12 * (Math.Abs(a) + Math.Abs(b)));

        string? missed = IsPast(lower, law.Lower) ? Invariant($"below {lower:G6}")
            : IsPast(law.Upper, upper) ? Invariant($"above {upper:G6}")
            : null;
        if (missed is not null)
        {
            model.Report(Rules.LosesSupport, culprit.Location, culprit.Attribute.ShortName(), input.Name, missed);
        }

        return missed is null;
    }
}
