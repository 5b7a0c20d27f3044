using McDsl.Generator.Ir;
using McDsl.Generator.Specs;
using static McDsl.Generator.Emit.Library;

namespace McDsl.Generator.Emit;

/// <summary>Writes the class that evaluates some outputs.</summary>
internal static class KernelEmitter
{
    private static readonly TermWriter Terms = new("model");

    public static void Write(CodeWriter writer, ModelSpec model, KernelSpec kernel)
    {
        string outputs = string.Join(", ", kernel.Outputs.Select(output => $"<c>{output.Member.Name}</c>"));
        string summary = outputs.Length == 0 ? "Evaluates nothing, as the model has only inputs."
            : kernel.Program is not null ? $"Evaluates {outputs} a vector of samples at a time."
            : $"Calls {outputs} one sample at a time, because {AsXml(kernel.WhyScalar!)}.";
        writer.Line($"/// <summary>{summary}</summary>");
        writer.Line(ModelEmitter.GeneratedAttribute);
        writer.Open($"private sealed class {kernel.Name} : {model.BaseKernel}");
        EquatableArray<KernelField> fields = kernel.Program?.Fields ?? [];
        WriteFields(writer, fields);
        WriteConstructor(writer, kernel);
        WriteInvoke(writer, model, kernel);
        if (fields.Any(field => field.Life >= FieldLife.Run))
        {
            writer.Line("// What no input affects is computed once a run.");
            writer.Open("protected override void Prepare()");
            foreach (KernelField field in fields.Where(field => field.Life >= FieldLife.Run))
            {
                writer.Line($"{field.Name} = {field.Value};");
            }

            writer.Close();
        }

        if (kernel.Program is { } program)
        {
            WriteAccessors(writer, program.HiddenFields);
            var byWidth = program.Methods.ToLookup(method => VectorTypes.HasWidth(method.Signature));
            WriteMethods(writer, byWidth[false], wide: true);
            WriteMethods(writer, byWidth[true], wide: true);
            writer.Line("// The same again, for processors without AVX-512.");
            writer.Gap();
            WriteMethods(writer, byWidth[true], wide: false);
        }

        writer.Close();
    }

    private static string AsXml(string text) => text.Replace("&", "&amp;").Replace("<", "&lt;").Replace(">", "&gt;");

    private static void WriteFields(CodeWriter writer, EquatableArray<KernelField> fields)
    {
        foreach (IGrouping<FieldLife, KernelField> group in fields.GroupBy(field => field.Life).OrderBy(g => g.Key))
        {
            if (group.Key == FieldLife.Deferred)
            {
                writer.Line("// The same for every sample, but computed only once a sample needs them.");
            }

            foreach (KernelField field in group)
            {
                writer.Line(group.Key switch
                {
                    FieldLife.Static => $"private static readonly {field.Type} {field.Name} = {field.Value};",
                    FieldLife.Kernel => $"private readonly {field.Type} {field.Name} = {field.Value};",
                    _ => $"private {field.Type} {field.Name};",
                });
            }

            writer.Gap();
        }
    }

    private static void WriteAccessors(CodeWriter writer, EquatableArray<HiddenField> fields)
    {
        foreach (HiddenField field in fields)
        {
            string owner = field.IsStatic
                ? $"[{Name("UnsafeAccessorType")}({Syntax.Quote(field.Owner)})] object"
                : field.Owner;
            writer.Line(InputsEmitter.AccessorAttribute(field.IsStatic ? "StaticField" : "Field", field.MetadataName));
            writer.Line($"private static extern ref {field.Type} {field.Method}({owner} owner);");
            writer.Gap();
        }
    }

    private static void WriteConstructor(CodeWriter writer, KernelSpec kernel)
    {
        void WriteList(string property, IEnumerable<string> names)
        {
            if (names.Any())
            {
                writer.Line($"{property} = [{string.Join(", ", names.Select(Syntax.Quote))}];");
            }
        }

        foreach ((Term members, Term type) in kernel.Identity.Dependencies)
        {
            writer.Line($"[{Name("DynamicDependency")}({Terms.Write([members, type])})]");
        }

        writer.Open($"public {kernel.Name}()");
        WriteList("Outputs", kernel.Outputs.Select(output => output.Member.Name));
        WriteList("Reads", kernel.Reads);
        WriteList("ScratchArrays", kernel.ScratchArrays);
        if (kernel.Traits.Count > 0)
        {
            writer.Line($"Traits = {Terms.Write(new EnumValue("KernelTraits", kernel.Traits))};");
        }

        writer.Line($"Code = {Syntax.Quote(kernel.Identity.Code)};");
        if (kernel.Identity.FirstCode is { } first)
        {
            writer.Line($"FirstCode = {Syntax.Quote(first)};");
        }

        if (kernel.Identity.StaticFields.Count > 0)
        {
            IEnumerable<string> fields =
                kernel.Identity.StaticFields.Select(field => "StaticField" + Terms.Write(field));
            writer.Line($"StaticFields = static () => [{string.Join(", ", fields)}];");
        }

        WriteList("Changes", kernel.Identity.Changes);
        if (kernel.Identity.Statics.Count > 0)
        {
            writer.Line($"Statics = static () => [{Terms.Write(kernel.Identity.Statics)}];");
        }

        if (kernel.Program?.CarriedColumns > 0)
        {
            writer.Line($"CarriedColumns = {Syntax.Number(kernel.Program.CarriedColumns)};");
        }

        if (kernel.Program is { HasLongLoops: true })
        {
            writer.Line("HasLongLoops = true;");
        }

        writer.Close();
    }

    private static void WriteInvoke(CodeWriter writer, ModelSpec model, KernelSpec kernel)
    {
        if (kernel.Program is not null)
        {
            writer.Line("// The model's own code, for a sample that throws and for a subclass that overrides it.");
        }

        if (kernel is { Program: null, Outputs.Count: 1 })
        {
            writer.Open($"protected override void InvokeEach({model.TypeName} model, {Name("ScalarBatch")} samples)");
            writer.Open("while (samples.MoveNext())");
            writer.Line("Load(model, samples.Current);");
            writer.Line($"samples.Output = {Terms.AsDouble(kernel.Outputs[0].Member)};");
            writer.Close();
            writer.Close();
        }

        writer.Open($"protected override double Invoke({model.TypeName} model, {Name("Sample")} sample, int output)");
        writer.Line("Load(model, sample);");
        for (int i = 0; i < kernel.Outputs.Count; i++)
        {
            string condition = i < kernel.Outputs.Count - 1 ? $"if (output == {Syntax.Number(i)}) " : "";
            writer.Line($"{condition}return {Terms.AsDouble(kernel.Outputs[i].Member)};");
        }

        if (kernel.Outputs.Count == 0)
        {
            writer.Line("return 0;");
        }

        writer.Close();
    }

    private static void WriteMethods(CodeWriter writer, IEnumerable<KernelMethod> methods, bool wide)
    {
        string options = Name("MethodImplOptions");
        foreach (KernelMethod method in methods)
        {
            if (method.Comment is not null && wide)
            {
                writer.Line("// " + method.Comment);
            }

            writer.Line(method.Inlining == JitInlining.Always
                ? $"[{Name("MethodImpl")}({options}.AggressiveInlining)]"
                : $"[{Name("MethodImpl")}({options}.NoInlining | {options}.AggressiveOptimization)]");
            writer.Write([new(method.Signature, method.Body)], text => VectorTypes.AtWidth(text, wide));
        }
    }
}
