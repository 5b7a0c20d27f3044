"""Fits the rational functions of src/McDsl/Distributions/Numerics/StandardNormal.cs. Needs mpmath.

Each fit is linear least squares on the relative error, reweighted by the previous denominator (Sanathanan and
Koerner's iteration), at Chebyshev points. The error printed is that of the coefficients rounded to doubles.
"""
from mpmath import mp, mpf, cos, erfc, exp, findroot, log, matrix, lu_solve, pi, polyval, sqrt

mp.dps = 90


def survival(z):
    return erfc(z / sqrt(2)) / 2


def quantile_over_distance(w):
    """z / (1 - 2q), for the upper tail q with w = -ln(4q(1 - q))."""
    distance = sqrt(1 - exp(-w))
    q = exp(-w) / (2 * (1 + distance))
    return findroot(lambda z: log(survival(z) / q), sqrt(w * 1.8)) / distance


def chebyshev(count):
    return [(1 - cos(pi * (i + mpf(1) / 2) / count)) / 2 for i in range(count)]


def fit(name, meaning, function, place, top, bottom):
    xs = [place(u) for u in chebyshev(90)]
    ys = [function(x) for x in xs]
    q = [1]
    for _ in range(8):
        weights = [1 / (y * polyval(q[::-1], x)) for x, y in zip(xs, ys)]
        a = matrix([[w * x**k for k in range(top + 1)] + [-w * y * x**k for k in range(1, bottom + 1)]
                    for x, y, w in zip(xs, ys, weights)])
        with mp.workdps(400):
            c = list(lu_solve(a.T * a, a.T * matrix([w * y for y, w in zip(ys, weights)])))
        p, q = c[:top + 1], [1] + c[top + 1:]
    p, q = [float(c) for c in p], [float(c) for c in q]
    error = max(abs(polyval(p[::-1], x) / polyval(q[::-1], x) / function(x) - 1) for x in map(place, chebyshev(157)))
    print(f"    /// <summary>{meaning}; relative error {float(error):.0e}.</summary>")
    print(f"    private static ReadOnlySpan<double> {name} =>\n    [")
    for above, below in reversed(list(zip(p + [0.0] * (bottom - top), q))):
        print(f"        {above}, {below},")
    print("    ];\n")


fit("Centre", "|z| / |2p − 1| by w in [0, 9]", quantile_over_distance, lambda u: 9 * u, 9, 9)
fit("Tail", "|z| / |2p − 1| by √w − 3 in [0, 24.3]", lambda r: quantile_over_distance((r + 3)**2),
    lambda u: 3 * mpf(9.1)**u - 3, 13, 13)
fit("Mills", "P(Z &gt; z) exp(z²/2) by z ≥ 0", lambda z: survival(z) * exp(z * z / 2),
    lambda u: 4 * u / (1 - u), 10, 11)
