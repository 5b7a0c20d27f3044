using McDsl.Generator.Diagnostics;
using McDsl.Generator.Emit;
using McDsl.Generator.Models;
using McDsl.Generator.Parsing;

namespace McDsl.Generator.Translation;

/// <summary>Makes a model's kernels: with vector code where that is sure to mean the same, and else without.</summary>
internal sealed class KernelBuilder(ModelContext model)
{
    // The values of the runtime's Vectorize.
    private const int Required = 1;
    private const int Never = 2;

    private readonly object? _mode = model.Type.FindAttribute("MonteCarlo") is { } attribute
        && AttributeArgument.Named(attribute, "Vectorize") is { Constant.Kind: TypedConstantKind.Enum } argument
        ? argument.Constant.Value
        : null;

    public List<KernelSpec> Kernels { get; } = [];

    /// <summary>The name of the kernel that evaluates these outputs.</summary>
    public string For(List<ISymbol> outputs)
    {
        EquatableArray<OutputSpec> specs = [.. outputs.Select(Describe)];
        if (Kernels.Find(kernel => kernel.Outputs.Equals(specs)) is not { } found)
        {
            Kernels.Add(found = Build(model.MemberNames.Take(outputs[0].Name + "Kernel"), outputs, specs));
        }

        return found.Name;
    }

    private static OutputSpec Describe(ISymbol output)
    {
        string value = $"model.{Syntax.Identifier(output.Name)}{(output is IMethodSymbol ? "()" : "")}";
        return new(output.Name, output.ValueType()!.SpecialType switch
        {
            SpecialType.System_Boolean => value + " ? 1 : 0",
            SpecialType.System_Decimal => "(double)" + value,
            _ => value,
        });
    }

    private KernelSpec Build(string name, List<ISymbol> outputs, EquatableArray<OutputSpec> specs)
    {
        Effects effects = Scan(outputs);
        List<ModelInput> reads = [.. model.Inputs.Where(effects.Inputs.Contains).OrderBy(input => input.IsArray)];
        foreach ((Location where, string what) in effects.SharedWrites)
        {
            model.Report(Rules.SharedState, where, outputs[0].Name, what);
        }

        Obstacle? obstacle = _mode is Never ? new(Location.None, "the model has Vectorize.Never") : effects.Obstacle;
        (VectorProgram Program, ProgramWriter Writer)? translated = obstacle is null ? Translate(name, outputs, reads, out obstacle) : null;
        foreach (Obstacle found in _mode is Never ? [] : translated?.Writer.LaneCalls ?? [obstacle!])
        {
            DiagnosticDescriptor rule = _mode is Required ? Rules.VectorizationRequired : translated is null ? Rules.NotVectorized : Rules.LaneByLane;
            model.Report(rule, found.Where, outputs[0].Name, found.Why);
        }

        (string Name, bool Holds)[] traits =
        [
            ("Translated", translated is not null),
            ("Masked", translated?.Writer.IsMasked == true),
            ("CallsLanes", translated?.Writer.LaneCalls.Count > 0),
            ("Overridable", effects.UsesVirtuals),
            ("SharesState", effects.SharedWrites.Count > 0),
            ("Opaque", effects.IsOpaque),
        ];
        return new(
            name,
            specs,
            [.. reads.Select(input => input.Name)],
            [.. effects.ScratchArrays],
            [.. traits.Where(trait => trait.Holds).Select(trait => trait.Name)],
            translated?.Program,
            obstacle?.Why);
    }

    private Effects Scan(List<ISymbol> outputs)
    {
        // A setter may derive other state from its input, so then every input must be set, for every sample.
        List<ModelInput> coded = model.Inputs.FindAll(input => input.HasAccessorCode);
        Effects effects = EffectScanner.Scan(model, outputs.Concat(coded.Select(input => ((IPropertySymbol)input.Symbol).SetMethod).OfType<ISymbol>()));
        if (coded.Count > 0)
        {
            effects.IsOpaque = true;
            effects.Obstacle = new(coded[0].Symbol.Locations[0], $"the input '{coded[0].Name}' has code in its accessors");
        }

        return effects;
    }

    private (VectorProgram, ProgramWriter)? Translate(string name, List<ISymbol> outputs, List<ModelInput> reads, out Obstacle? obstacle)
    {
        try
        {
            obstacle = null;
            var reader = new ProgramReader(model);
            List<Function> functions = [.. outputs.Select(reader.ReadOutput)];
            var writer = new ProgramWriter(name, reads, reader);
            return (writer.Write(functions), writer);
        }
        catch (ObstacleException exception)
        {
            obstacle = exception.Obstacle;
        }
        catch (InsufficientExecutionStackException)
        {
            obstacle = new(outputs[0].Locations[0], "it nests too deeply");
        }

        return null;
    }
}
