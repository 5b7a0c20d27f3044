#!/usr/bin/env python3
"""Fits the polynomials of the vector math and writes src/McDsl/Numerics/Simd/Vector512Polynomials.cs. Needs mpmath.

Each fit is weighted least squares on Chebyshev nodes, which comes close to the minimax polynomial. Coefficients are
rounded to double one at a time from the constant term up, and the rest refitted to absorb each rounding.
"""
from dataclasses import dataclass
from pathlib import Path
from typing import Callable

from mpmath import asin, atan, atanh, cbrt, cos, cosh, exp, fdot, log, lu_solve, matrix, mp, mpf, pi, polyval
from mpmath import sin, sinh, sqrt, tanh

mp.dps = 90
NODES = 120
OUTPUT = Path(__file__).resolve().parent.parent / "src/McDsl/Numerics/Simd/Vector512Polynomials.cs"


@dataclass
class Fit:
    """P such that function(t) = head(t) + factor(t) P(x) for t in the interval, where x is t or its square."""

    name: str
    formula: str
    terms: int
    interval: tuple
    function: Callable
    head: Callable
    factor: Callable
    in_square: bool = True


HALF_LN2 = log(2) / 2 * mpf("1.0001")
QUARTER_PI = pi / 4 * mpf("1.0001")
LOG_RATIO = (sqrt(2) - 1) / (sqrt(2) + 1)
HALF = mpf(1) / 2
TWO_THIRDS = mpf(2) / 3

FITS = [
    Fit("ExpTail", "e^x = 1 + x + x² P(x)", 10, (-HALF_LN2, HALF_LN2),
        exp, lambda t: 1 + t, lambda t: t**2, in_square=False),
    Fit("ShortExpTail", "e^x = 1 + x + x² P(x)", 7, (-HALF_LN2 / 8, HALF_LN2 / 8),
        exp, lambda t: 1 + t, lambda t: t**2, in_square=False),
    Fit("LogTail", "2 atanh t - 2t = t³ P(t²)", 7, (0, LOG_RATIO),
        lambda t: 2 * atanh(t) - 2 * t, lambda t: 0, lambda t: t**3),
    Fit("PreciseLogTail", "2 atanh t = 2t + 2t³/3 + t⁵ P(t²)", 8, (0, LOG_RATIO),
        lambda t: 2 * atanh(t), lambda t: 2 * t + TWO_THIRDS * t**3, lambda t: t**5),
    Fit("SinTail", "sin t = t + t³ P(t²)", 6, (0, QUARTER_PI), sin, lambda t: t, lambda t: t**3),
    Fit("CosTail", "cos t = 1 - t²/2 + t⁴ P(t²)", 6, (0, QUARTER_PI), cos, lambda t: 1 - t**2 / 2, lambda t: t**4),
    Fit("AsinTail", "asin t = t + t³ P(t²)", 13, (0, HALF), asin, lambda t: t, lambda t: t**3),
    Fit("AtanTail", "atan t = t + t³ P(t²)", 13, (0, HALF), atan, lambda t: t, lambda t: t**3),
    Fit("SinhTail", "sinh t = t + t³ P(t²)", 5, (0, HALF_LN2), sinh, lambda t: t, lambda t: t**3),
    Fit("CoshTail", "cosh t = 1 + t² P(t²)", 6, (0, HALF_LN2), cosh, lambda t: 1, lambda t: t**2),
    Fit("TanhTail", "tanh t = t + t³ P(t²)", 7, (0, HALF_LN2 / 2), tanh, lambda t: t, lambda t: t**3),
    Fit("InverseCbrt", "1 / cbrt x = P(x)", 6, (sqrt(HALF), sqrt(2)),
        lambda t: 1 / cbrt(t), lambda t: 0, lambda t: 1, in_square=False),
    Fit("RadiusLog", "-2 atanh t = t P(t²)", 7, (0, LOG_RATIO), lambda t: -2 * atanh(t), lambda t: 0, lambda t: t),
    Fit("AngleSin", "sin(πt/2) = t P(t²)", 6, (0, HALF), lambda t: sin(pi * t / 2), lambda t: 0, lambda t: t),
    Fit("AngleCos", "cos(πt/2) = P(t²)", 7, (0, HALF), lambda t: cos(pi * t / 2), lambda t: 0, lambda t: 1),
]


def samples(fit, count):
    """(x, weight, target) at Chebyshev nodes, such that weight P(x) - target is the function's relative error."""
    low, high = (bound**2 for bound in fit.interval) if fit.in_square else fit.interval
    for i in range(count):
        x = (low + high) / 2 + (high - low) / 2 * cos(pi * (i + HALF) / count)
        t = sqrt(x) if fit.in_square else x
        value = fit.function(t)
        yield x, fit.factor(t) / value, (value - fit.head(t)) / value


def coefficients(fit):
    points = list(samples(fit, NODES))
    columns = [[weight * x**power for x, weight, _ in points] for power in range(fit.terms)]
    gram = matrix([[fdot(a, b) for b in columns] for a in columns])
    right = matrix([fdot(column, [target for _, _, target in points]) for column in columns])
    rounded = []
    for i in range(fit.terms):
        rounded.append(float(lu_solve(gram[i:, i:], right[i:, 0])[0]))
        right -= gram[:, i] * rounded[i]
    return rounded


def horner(name, values):
    yield f"        V {name} = Create({values[-1]!r});"
    for value in reversed(values[:-1]):
        yield f"        {name} = FusedMultiplyAdd({name}, square, Create({value!r}));"


def method(fit):
    values = coefficients(fit)
    error = max(abs(weight * polyval(values[::-1], x) - target) for x, weight, target in samples(fit, 10 * NODES))
    low, high = (f"{float(bound):.4g}" for bound in fit.interval)
    return "\n".join([
        f"    /// <summary>{fit.formula} on [{low}, {high}], to a relative {float(error):.1e}.</summary>",
        "    [MethodImpl(Lanes.Inline)]",
        f"    public static V {fit.name}(V x, V square)",
        "    {",
        *horner("even", values[0::2]),
        *horner("odd", values[1::2]),
        "        return FusedMultiplyAdd(odd, x, even);",
        "    }",
    ])


def table(name, summary, values):
    rows = (f"        {', '.join(repr(float(value)) for value in values[i:i + 4])}," for i in range(0, len(values), 4))
    declaration = [f"    /// <summary>{summary}</summary>", f"    public static ReadOnlySpan<double> {name} =>"]
    return "\n".join([*declaration, "    [", *rows, "    ];"])


POWERS = [mpf(2) ** (mpf(j) / 8) for j in range(8)]
TABLES = [
    table("EighthPowersOfTwo", "2^(j/8), which brings an argument into the range of ShortExpTail.", POWERS),
    table("EighthPowersOfTwoLow", "The rounding errors of those.", [power - float(power) for power in POWERS]),
]

HEADER = """\
// Written by scripts/fit_polynomials.py: change that, not this.
using System.Runtime.CompilerServices;

namespace McDsl.Numerics;

using static Vector512;
using V = Vector512<double>;

/// <summary>
/// Fitted polynomials P. Each takes P's argument and its square, and sums the even and odd terms apart, which halves
/// the chain of dependent operations.
/// </summary>
internal static class Vector512Polynomials
{
"""

OUTPUT.write_text(HEADER + "\n\n".join([*TABLES, *map(method, FITS)]) + "\n}\n", encoding="utf-8")
