using McDsl.Generator.Specs;
using static McDsl.Generator.Emit.Library;

namespace McDsl.Generator.Emit;

/// <summary>Writes the base class of a model's kernels, which declares the inputs and can set them.</summary>
internal static class InputsEmitter
{
    public static void Write(CodeWriter writer, ModelSpec model)
    {
        string kernel = Name(model.IsGuarded ? "GuardedKernel" : "Kernel");
        writer.Line(
            "/// <summary>Declares the model's inputs to a run, and sets them on a copy of the model.</summary>");
        writer.Line(ModelEmitter.GeneratedAttribute);
        writer.Open($"private abstract class {model.BaseKernel} : {kernel}<{model.TypeName}>");

        writer.Open($"protected sealed override void Describe({model.TypeName} model, {Name("Run")} run)");
        foreach (RunCall call in model.Inputs.Select(input => input.Declaration).Concat(model.Dependences))
        {
            writer.Line(new TermWriter("model").Write(call) + ";");
        }

        writer.Close();

        writer.Open($"protected sealed override void Load({model.TypeName} model, {Name("Sample")} sample)");
        for (int i = 0; i < model.Inputs.Count; i++)
        {
            string index = Syntax.Number(i);
            writer.Line($"if (sample.Has({index})) {Assignment(model.Inputs[i], index)};");
        }

        writer.Close();

        foreach (InputSpec input in model.Inputs)
        {
            WriteAccessor(writer, input);
        }

        writer.Close();
    }

    public static string AccessorAttribute(string kind, string member) =>
        $"[{Name("UnsafeAccessor")}({Name("UnsafeAccessorKind")}.{kind}, Name = {Syntax.Quote(member)})]";

    private static string Assignment(InputSpec input, string index)
    {
        string value = (input.IsArray, input.ElementType) switch
        {
            (true, "bool") => $"sample.Booleans({index})",
            (true, _) => $"sample.Numbers<{input.ElementType}>({index})",
            (_, "bool") => $"sample[{index}] != 0",
            (_, "double") => $"sample[{index}]",
            _ => $"unchecked(({input.ElementType})sample[{index}])",
        };
        return input.Setter switch
        {
            null => $"model.{Syntax.Identifier(input.Name)} = {value}",
            { IsField: true } => $"Set{input.Name}(model) = {value}",
            _ => $"Set{input.Name}(model, {value})",
        };
    }

    private static void WriteAccessor(CodeWriter writer, InputSpec input)
    {
        if (input.Setter is not { } setter)
        {
            return;
        }

        string type = input.ElementType + (input.IsArray ? "[]" : ""), kind = setter.IsField ? "Field" : "Method";
        writer.Line(AccessorAttribute(kind, setter.MetadataName));
        writer.Line(setter.IsField
            ? $"private static extern ref {type} Set{input.Name}({setter.DeclaringType} model);"
            : $"private static extern void Set{input.Name}({setter.DeclaringType} model, {type} value);");
        writer.Gap();
    }
}
