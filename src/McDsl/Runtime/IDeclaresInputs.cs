namespace McDsl.Runtime;

/// <summary>The side of a <see cref="Kernel"/> that speaks to the facade, of which lower layers know nothing.</summary>
internal interface IDeclaresInputs
{
    void DeclareInputs(object model, Run run);
}
