using McDsl.Generator.Specs;
using McDsl.Model;

namespace McDsl.Generator.Declarations;

/// <summary>Reads <c>[Correlation]</c>. A class's coefficient for a pair replaces its base class's.</summary>
internal sealed class CorrelationParser(ModelContext model)
{
    private readonly ArgumentReader _arguments = new(model);
    private readonly List<Pair> _pairs = [];

    public EquatableArray<RunCall> Parse()
    {
        foreach (INamedTypeSymbol level in model.Type.SelfAndBaseTypes())
        {
            foreach (AttributeData attribute in level.OwnAttributes().Where(a => a.ShortName() == "Correlation"))
            {
                Read(level, attribute);
            }
        }

        EquatableArray<RunCall> calls = [.. _pairs.Select(Describe)];
        if (!model.HasErrors && _pairs.TrueForAll(pair => _arguments.Constant(pair.Coefficient) is not null))
        {
            CheckMatrix();
        }

        return calls;
    }

    private void Read(INamedTypeSymbol level, AttributeData attribute)
    {
        if (AttributeArgument.Positional(attribute) is not [var one, var other, var coefficient])
        {
            model.NoteCompilerError();
        }
        else if ((Scalar(one), Scalar(other)) is ({ } first, { } second))
        {
            Pair? earlier = _pairs.Find(pair => pair.Has(first) && pair.Has(second));
            if (first == second)
            {
                _arguments.Misnamed(other, "an input cannot be correlated with itself");
            }
            else if (earlier is null)
            {
                _pairs.Add(new(level, first, second, coefficient));
            }
            else if (earlier.Level.Is(level))
            {
                _arguments.Refuse(coefficient, $"'{first.Name}' and '{second.Name}' already have a coefficient");
            }
        }
    }

    private ModelInput? Scalar(AttributeArgument argument)
    {
        ModelInput? input = _arguments.Input(argument);
        if (input is { IsArray: true })
        {
            _arguments.Misnamed(argument, "it is an array; [MultivariateNormal] correlates an array's elements");
            return null;
        }

        return input;
    }

    private RunCall Describe(Pair pair) => new(
        "Correlation",
        [
            pair.First.Name,
            pair.Second.Name,
            _arguments.Number(pair.Coefficient, new(x => x is >= -1 and <= 1, "from -1 to 1")),
        ]);

    private void CheckMatrix()
    {
        List<ModelInput> members = [.. _pairs.SelectMany(pair => new[] { pair.First, pair.Second }).Distinct()];
        var matrix = new PivotedCholesky();
        matrix.Reset(members.Count);
        foreach (Pair pair in _pairs)
        {
            (int i, int j) = (members.IndexOf(pair.First), members.IndexOf(pair.Second));
            matrix[i, j] = matrix[j, i] = _arguments.Constant(pair.Coefficient)!.Value;
        }

        if (matrix.Factor() is >= 0 and int culprit)
        {
            model.Report(
                Rules.ImpossibleArgument,
                _pairs.FindLast(pair => pair.Has(members[culprit])).Coefficient.Location,
                "Correlation",
                $"the coefficients of '{members[culprit].Name}' contradict the others, so that their matrix is"
                    + " not positive semi-definite; a pair that has no [Correlation] has the coefficient 0");
        }
    }

    private sealed record Pair(
        INamedTypeSymbol Level, ModelInput First, ModelInput Second, AttributeArgument Coefficient)
    {
        public bool Has(ModelInput input) => input == First || input == Second;
    }
}
