using System.Runtime.CompilerServices;
using McDsl.Numerics;

namespace McDsl.Distributions;

/// <summary>A law's log density, and the last step of its quantile, as vector formulas.</summary>
internal interface IClosedForm : IDensityFormula
{
    /// <summary>The quantile at a signed tail, or at what the law's <c>Standardise</c> made of it.</summary>
    T Quantile<T>(T point)
        where T : struct, IReals<T>;
}

/// <summary>A law whose quantile is a formula, as well as its log density.</summary>
internal abstract class ClosedFormLaw<TFormula> : FormulaLaw<TFormula>
    where TFormula : struct, IClosedForm
{
    [MethodImpl(Lanes.EachBlock)]
    internal sealed override void Invert(Span<double> points)
    {
        Standardise(points);
        Kernels.Map(new ClampedQuantile(Formula, Lowest, Highest), points);
    }

    internal sealed override double QuantileAt(double tail)
    {
        Span<double> lanes = stackalloc double[Lanes.Count];
        lanes.Fill(tail);
        Standardise(lanes);
        Kernels.Map(new ClampedQuantile(Formula, Minimum, Maximum), lanes);
        return lanes[0];
    }

    /// <summary>The passes over signed tails that come before <see cref="IClosedForm.Quantile"/>.</summary>
    private protected virtual void Standardise(Span<double> points)
    {
    }

    private readonly struct ClampedQuantile(TFormula formula, double least, double most) : IKernel
    {
        [MethodImpl(Lanes.Inline)]
        public T Apply<T>(T x)
            where T : struct, IReals<T> => T.AtMost(T.AtLeast(formula.Quantile(x), least), most);
    }
}
