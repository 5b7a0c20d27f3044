using McDsl.Generator.Models;
using static McDsl.Generator.Emit.Library;

namespace McDsl.Generator.Emit;

/// <summary>Writes the base class of a model's kernels, which declares the inputs and can set them.</summary>
internal static class InputsEmitter
{
    public static void Write(CodeWriter writer, ModelSpec model)
    {
        writer.Line("/// <summary>The model's inputs.</summary>");
        writer.Line(ModelEmitter.GeneratedAttribute);
        writer.Open($"private abstract class {model.BaseKernel} : {Name("Kernel")}<{model.TypeName}>");

        writer.Open($"protected sealed override void Describe({model.TypeName} model, {Name("Run")} run)");
        foreach (RunCall call in model.Inputs.Select(input => input.Declaration).Concat(model.Dependences))
        {
            writer.Line(ModelEmitter.Spell(call) + ";");
        }

        writer.Close();

        writer.Open($"protected sealed override void Load({model.TypeName} model, {Name("Sample")} sample)");
        for (int i = 0; i < model.Inputs.Count; i++)
        {
            string index = Syntax.Number(i);
            writer.Line($"if (sample.Has({index})) {Assignment(model.Inputs[i], index)};");
        }

        writer.Close();

        for (int i = 0; i < model.Inputs.Count; i++)
        {
            WriteAccessor(writer, model.Inputs[i], Syntax.Number(i));
        }

        writer.Close();
    }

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
            { IsField: true } => $"Input{index}(model) = {value}",
            _ => $"Input{index}(model, {value})",
        };
    }

    private static void WriteAccessor(CodeWriter writer, InputSpec input, string index)
    {
        if (input.Setter is not { } setter)
        {
            return;
        }

        string type = input.ElementType + (input.IsArray ? "[]" : ""), kind = setter.IsField ? "Field" : "Method";
        writer.Line($"[{Name("UnsafeAccessor")}({Name("UnsafeAccessorKind")}.{kind}, Name = {Syntax.Quote(setter.MetadataName)})]");
        writer.Line(setter.IsField
            ? $"private static extern ref {type} Input{index}({setter.DeclaringType} model);"
            : $"private static extern void Input{index}({setter.DeclaringType} model, {type} value);");
        writer.Gap();
    }
}
