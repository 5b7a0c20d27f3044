using System.Security;
using McDsl.Generator.Models;
using static McDsl.Generator.Emit.Library;

namespace McDsl.Generator.Emit;

/// <summary>Writes the class that evaluates some outputs.</summary>
internal static class KernelEmitter
{
    public static void Write(CodeWriter writer, ModelSpec model, KernelSpec kernel)
    {
        string outputs = string.Join(", ", kernel.Outputs.Select(output => $"<c>{output.Name}</c>"));
        writer.Line(kernel.Program is null
            ? $"/// <summary>Calls {outputs} one sample at a time, because {SecurityElement.Escape(kernel.WhyScalar)}.</summary>"
            : $"/// <summary>Evaluates {outputs} a vector of samples at a time.</summary>");
        writer.Line(ModelEmitter.GeneratedAttribute);
        writer.Open($"private sealed class {kernel.Name} : {model.BaseKernel}");
        EquatableArray<KernelField> fields = kernel.Program?.Fields ?? [];
        foreach (KernelField field in fields.OrderBy(field => !field.IsStatic))
        {
            writer.Line(field.IsStatic
                ? $"private static readonly {field.Type} {field.Name} = {field.Value};"
                : $"private {field.Type} {field.Name};");
        }

        writer.Gap();
        WriteConstructor(writer, kernel);
        WriteInvoke(writer, model, kernel);
        if (fields.Any(field => !field.IsStatic))
        {
            writer.Open("protected override void Prepare()");
            writer.Write(fields.Where(f => !f.IsStatic).Select(f => new Code($"{f.Name} = {f.Value};")), text => text);
            writer.Close();
        }

        if (kernel.Program is { } program)
        {
            ILookup<bool, KernelMethod> byWidth = program.Methods.ToLookup(method => HasWidth(method.Signature));
            WriteMethods(writer, byWidth[false], wide: true);
            WriteMethods(writer, byWidth[true], wide: true);
            writer.Line("// The same again, for processors without AVX-512.");
            writer.Gap();
            WriteMethods(writer, byWidth[true], wide: false);
        }

        writer.Close();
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

        writer.Open($"public {kernel.Name}()");
        WriteList("Outputs", kernel.Outputs.Select(output => output.Name));
        WriteList("Reads", kernel.Reads);
        WriteList("ScratchArrays", kernel.ScratchArrays);
        if (kernel.Traits.Count > 0)
        {
            writer.Line($"Traits = {string.Join(" | ", kernel.Traits.Select(trait => $"{Name("KernelTraits")}.{trait}"))};");
        }

        if (kernel.Program?.CarriedColumns > 0)
        {
            writer.Line($"CarriedColumns = {Syntax.Number(kernel.Program.CarriedColumns)};");
        }

        writer.Close();
    }

    private static void WriteInvoke(CodeWriter writer, ModelSpec model, KernelSpec kernel)
    {
        writer.Open($"protected override double Invoke({model.TypeName} model, {Name("Sample")} sample, int output)");
        writer.Line("Load(model, sample);");
        for (int i = 0; i < kernel.Outputs.Count; i++)
        {
            string condition = i < kernel.Outputs.Count - 1 ? $"if (output == {Syntax.Number(i)}) " : "";
            writer.Line($"{condition}return {kernel.Outputs[i].Invocation};");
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

            writer.Line(method.Inlining == Inlining.Always
                ? $"[{Name("MethodImpl")}({options}.AggressiveInlining)]"
                : $"[{Name("MethodImpl")}({options}.NoInlining | {options}.AggressiveOptimization)]");
            writer.Write([new(method.Signature, method.Body)], text => AtWidth(text, wide));
        }
    }
}
