using McDsl.Generator.Analysis;
using McDsl.Generator.Declarations;
using McDsl.Generator.Diagnostics;
using McDsl.Generator.Emit;
using McDsl.Generator.Ir;
using McDsl.Generator.Lowering;
using McDsl.Generator.Passes;
using McDsl.Generator.Specs;

namespace McDsl.Generator;

/// <summary>Makes a model's kernels: with vector code where that is sure to mean the same, and else without.</summary>
internal sealed class KernelCompiler(CallGraph graph, List<MarginRequest> margins)
{
    // The values of the runtime's Vectorize.
    private const int Required = 1;
    private const int Never = 2;

    private readonly ModelContext _model = graph.Model;
    private readonly object? _mode = graph.Model.Type.FindAttribute("MonteCarlo") is { } attribute
        && AttributeArgument.Named(attribute, "Vectorize") is { Constant.Kind: TypedConstantKind.Enum } argument
        ? argument.Constant.Value
        : null;

    private readonly HashSet<(string Rule, Location Where)> _reported = [];

    public List<KernelSpec> Kernels { get; } = [];

    /// <summary>The name of the kernel that evaluates these outputs.</summary>
    /// <param name="outputs">In the order of their columns.</param>
    /// <param name="quiet">Whether it is the kernel of all outputs, of which the others have said all there is.</param>
    /// <param name="isPosterior">Whether the last output is a log likelihood.</param>
    public string For(List<ISymbol> outputs, bool quiet = false, bool isPosterior = false)
    {
        int likelihood = isPosterior ? outputs.Count - 1 : -1;
        EquatableArray<OutputSpec> specs =
            [.. outputs.Select((output, i) => new OutputSpec(MemberValue.Of(output), i == likelihood))];
        if (Kernels.Find(kernel => kernel.Outputs.Equals(specs)) is not { } found)
        {
            string subject = outputs.Count switch
            {
                _ when quiet => "AllOutputs",
                0 => "Inputs",
                1 or 2 => string.Join("And", outputs.Select(output => output.Name)),
                _ => outputs[0].Name + "AndOthers",
            };
            Kernels.Add(found = Build(_model.MemberNames.Take(subject + "Kernel"), outputs, specs, quiet));
        }

        return found.Name;
    }

    private KernelSpec Build(string name, List<ISymbol> outputs, EquatableArray<OutputSpec> specs, bool quiet)
    {
        // A search calls the margin that the user gave in place of its output.
        IEnumerable<ISymbol?> given = margins.Where(one => outputs.Any(one.Output.Is)).Select(one => one.Given);
        Effects effects = EffectsOf([.. outputs, .. given.OfType<ISymbol>()]);
        List<ModelInput> reads = [.. _model.Inputs.Where(effects.Inputs.Contains).OrderBy(input => input.IsArray)];
        Obstacle? obstacle = _mode is Never ? new(Location.None, "the model has Vectorize.Never") : effects.Obstacle;
        (VectorProgram? program, ProgramWriter? writer) = (null, null);
        if (obstacle is null)
        {
            obstacle = Attempt(outputs, () =>
            {
                var reader = new ProgramReader(graph) { ArraysChange = effects.WritesOwnArrays };
                List<Function> functions = Pipeline.Run(outputs.ConvertAll(reader.ReadOutput));
                var attempt = new ProgramWriter(new(name, _model.Capture), reads.ConvertAll(input => input.Name));
                (program, writer) = (attempt.Write(functions, specs.Any(spec => spec.IsLikelihood)), attempt);
            });
        }

        IdentitySpec identity = CodeIdentity.Of(graph, outputs);
        if (!quiet)
        {
            (List<Obstacle> obstacles, bool isTranslated) = (writer?.LaneCalls ?? [obstacle!], program is not null);
            if (OtherGenerators.CheckKernel(_model, name, identity, effects) is { } actual && isTranslated)
            {
                isTranslated = actual.IsTranslated;
                obstacles = isTranslated ? [.. obstacles, .. actual.Obstacles] : actual.Obstacles;
            }

            Explain(outputs, effects, _mode is Never ? [] : obstacles, isTranslated);
        }

        (string Name, bool Holds)[] traits =
        [
            ("Translated", program is not null),
            ("Masked", writer?.IsMasked == true),
            ("CallsLanes", writer?.LaneCalls.Count > 0),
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
            program,
            obstacle?.Why,
            identity);
    }

    private Effects EffectsOf(List<ISymbol> outputs)
    {
        // A setter may derive other state from its input, so then every input must be set, for every sample.
        List<ISymbol> coded = [.. _model.Inputs.Where(input => input.HasAccessorCode).Select(input => input.Symbol)];
        IEnumerable<ISymbol?> setters = coded.Select(input => ((IPropertySymbol)input).Accessor(p => p.SetMethod));
        Effects effects = graph.EffectsOf(outputs.Concat(setters.OfType<ISymbol>()));
        return coded is not [var first, ..] ? effects : effects with
        {
            IsOpaque = true,
            Obstacle = new(first.Locations[0], $"the input '{first.Name}' has code in its accessors"),
        };
    }

    /// <summary>Reports on a construct once, however many outputs reach it.</summary>
    private void Explain(List<ISymbol> outputs, Effects effects, List<Obstacle> obstacles, bool isTranslated)
    {
        void Report(DiagnosticDescriptor rule, Location where, string what)
        {
            if (_reported.Add((rule.Id, where)))
            {
                ISymbol? holder = outputs.Find(output => output.DeclaringSyntaxReferences.Any(declaration =>
                    declaration.SyntaxTree == where.SourceTree && declaration.Span.Contains(where.SourceSpan)));
                _model.Report(rule, where, (holder ?? outputs.FirstOrDefault() ?? _model.Type).Name, what);
            }
        }

        effects.Hazards.ForEach(hazard => Report(hazard.Rule, hazard.Where, hazard.What));
        foreach ((Location where, string what) in effects.SharedWrites.Where(write =>
            !effects.Hazards.Exists(hazard => hazard.Where == write.Where)))
        {
            Report(Rules.SharedState, where, what);
        }

        foreach (Obstacle obstacle in obstacles)
        {
            DiagnosticDescriptor rule = _mode is Required && !obstacle.IsAllowed ? Rules.VectorizationRequired
                : isTranslated ? Rules.LaneByLane
                : Rules.NotVectorized;
            Report(rule, obstacle.Where, obstacle.Why);
        }
    }

    /// <summary>Returns what stopped the translation, if anything did.</summary>
    private Obstacle? Attempt(List<ISymbol> outputs, Action translate)
    {
        Location where = (outputs.FirstOrDefault() ?? _model.Type).Locations[0];
        try
        {
            translate();
            return null;
        }
        catch (ObstacleException exception)
        {
            return exception.Obstacle;
        }
        catch (InsufficientExecutionStackException)
        {
            return new(where, "it nests too deeply");
        }
        catch (Exception exception) when (exception is not OperationCanceledException)
        {
            // Code that does not compile breaks the reader's assumptions, and the scalar path is always right.
            return new(where, $"McDsl could not read its code ({exception.GetType().Name})");
        }
    }
}
