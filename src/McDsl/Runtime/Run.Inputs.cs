namespace McDsl.Runtime;

public sealed partial class Run
{
    /// <summary>Declares a scalar input.</summary>
    public void Input(string name, Distribution law, InputKind kind = InputKind.Real) => Inputs.Add(name, law, kind);

    /// <summary>Declares an array of independent draws.</summary>
    public void InputArray(string name, Distribution law, Argument count, InputKind kind = InputKind.Real) =>
        Inputs.Add(name, law, kind).MakeArray(count);

    /// <summary>Declares an array of jointly normal values. Each array comes with the name of its member.</summary>
    public void MultivariateNormal(
        string name, double[]? means, string meansMember, double[,]? covariances, string covariancesMember) =>
        Inputs.AddMultivariate(name, means, meansMember, covariances, covariancesMember);

    /// <summary>Correlates the normal scores of two inputs.</summary>
    public void Correlation(string first, string second, Argument coefficient) =>
        Inputs.Copula.Add(Inputs[first], Inputs[second], coefficient);

    /// <summary>Moves an input's draws.</summary>
    public void Shift(string input, Argument offset) => Inputs[input].Shift(offset);

    /// <summary>Moves each element of an array input by its own offset.</summary>
    public void Shift(string input, ReadOnlySpan<double> offsets, string member) =>
        Inputs[input].Shift(offsets, member);

    /// <summary>Spreads an input's draws about a point.</summary>
    public void Scale(string input, Argument factor, Argument about) => Inputs[input].Scale(factor, about);

    /// <summary>Draws an input from another law.</summary>
    public void Bias(string input, Distribution proposal, string member) => Inputs[input].Bias(proposal, member);

    /// <summary>Divides the output by an input's density.</summary>
    public void IntegrateOver(string input) => Inputs[input].Integrate();
}
