using McDsl.Runtime;

namespace McDsl.Model;

/// <summary>Something that a kernel evaluates on its copy of the model, in place of its outputs.</summary>
internal interface IScalarLoop
{
    void Evaluate(Kernel kernel, ref ScalarRange range);
}
