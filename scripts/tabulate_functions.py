#!/usr/bin/env python3
"""Writes tests/McDsl.Tests/Simd/functions.tsv: true values of the vector functions at hard arguments. Needs mpmath.

A row is: function, x, y (0 if unused), the nearest double to the true value, and the true value's excess over that
double in ulps. With the arguments COUNT FILE it writes a table with COUNT random arguments a range, for the accuracy
study.
"""
import math
import random
import sys
from pathlib import Path

import mpmath as mp

mp.mp.prec = 160
COUNT = int(sys.argv[1]) if len(sys.argv) > 1 else 8
OUTPUT = sys.argv[2] if len(sys.argv) > 2 else Path(__file__).parent / "../tests/McDsl.Tests/Simd/functions.tsv"
LARGEST, SMALLEST_NORMAL, SMALLEST = sys.float_info.max, sys.float_info.min, 5e-324
random.seed(1)


def uniform(low, high):
    # The last factor fills the low bits, which a difference near 0 lacks.
    return [random.uniform(low, high) * (1 - random.random() * 1e-9) for _ in range(COUNT)]


def binades(low, high):
    return [math.ldexp(1 + random.random(), random.randrange(low, high)) for _ in range(COUNT)]


def signed(values):
    return [random.choice((-1, 1)) * x for x in values]


def around(*points):
    return [y for x in map(float, points) for y in (math.nextafter(x, -math.inf), x, math.nextafter(x, math.inf))]


def nearest_quarter_turns(exponent):
    """A double below 2^exponent that is very near a multiple of π/2, from a continued fraction."""
    with mp.workprec(1400):
        rest = mp.frac(mp.ldexp(2 / mp.pi, exponent - 53))
        previous, current = 0, 1
        while (following := int(1 / rest) * current + previous) < 2**53:
            previous, current, rest = current, following, mp.frac(1 / rest)
    return math.ldexp(current, exponent - 53)


def anywhere():
    return binades(-1074, 1023) + binades(-1074, -1015) + [SMALLEST, SMALLEST_NORMAL, LARGEST]


def small():
    return signed(binades(-60, -1) + binades(-1074, -1015))


def near_one():
    return [1 + x for x in signed(binades(-52, -1))]


def angles():
    hard = [nearest_quarter_turns(exponent) for exponent in [*range(1, 26), *range(30, 1025, 41)]]
    return (uniform(-7, 7) + signed(binades(2, 24) + binades(22, 1023)) + small() + hard
            + around(mp.pi / 4, 2**22) + [1e22, math.ldexp(6381956970095103, 797), LARGEST])


def half_turns():
    return uniform(-2, 2) + signed(binades(1, 49)) + small() + around(0.25) + [0.5 - 2**-54, 1 - 2**-53, 1 + 2**-52]


def logarithms():
    return anywhere() + near_one() + uniform(0.5, 3) + around(mp.sqrt(2), mp.sqrt(0.5), 1)


def sines():
    return uniform(-1, 1) + uniform(0.45, 0.6) + small() + signed(1 - x for x in binades(-53, -2)) + around(0.5, -0.5)


def hyperbolic():
    return uniform(-1.2, 1.2) + uniform(-22, 22) + uniform(17, 20) + small() + around(mp.log(2) / 2, mp.log(2) / 4)


def powers():
    """Results all over the range, subnormal ones too. Bases near √2 and √½ strain the logarithm most."""
    bases = binades(-1074, 1023) + near_one() + uniform(1.38, 1.44) + uniform(0.69, 0.73) + uniform(0, 10)
    pairs = [(x, random.uniform(*logs) / math.log(x)) for x in bases for logs in ((-745, 709.7), (-5, 5))]
    pairs += [(x, random.uniform(-8, 8)) for x in uniform(1.2, 1.7) + binades(-120, 120)]
    pairs += [(x, float(random.randrange(-15, 16))) for x in signed(binades(-68, 68) + uniform(0, 4))]
    for y in (2, 3, 4, 7, 15, -1, -2, -3, 0.5, -0.5, 1.5):
        edges = [float(mp.root(edge, abs(y))) for edge in (1e308, 1e-308) if abs(y) >= 2 and y % 1 == 0]
        pairs += [(x, float(y)) for x in uniform(1, 4) + edges]
    return pairs + [(1e160, -2.0), (1e-80, 4.0), (1 + 2**-52, 2.0**61), (1 - 2**-53, 2.0**62), (SMALLEST, 0.5)]


def points():
    similar = [(x, x * random.uniform(0.2, 3)) for x in binades(-1070, 1020) + binades(-1070, -1015) + uniform(1, 2)]
    pairs = similar + list(zip(binades(-1074, 1023), binades(-1074, 1023))) + list(zip(binades(-40, 40), uniform(0, 1)))
    return [tuple(signed(pair)) for pair in pairs] + [(1.2e308, 1.1e308), (SMALLEST, SMALLEST), (1e-320, 3.0)]


FUNCTIONS = {
    "Exp": (mp.exp, lambda: uniform(-745, 709) + uniform(-2, 2) + uniform(-745, -707) + small()
            + around(mp.log(2) / 2) + [709.782712893384, -745.1332191019411]),
    "Log": (mp.log, logarithms),
    "Log2": (lambda x: mp.log(x, 2), logarithms),
    "Log10": (mp.log10, logarithms),
    "Pow": (mp.power, powers),
    "Sin": (mp.sin, angles),
    "Cos": (mp.cos, angles),
    "Tan": (mp.tan, angles),
    "SinPi": (mp.sinpi, half_turns),
    "CosPi": (mp.cospi, half_turns),
    "TanPi": (lambda x: mp.sinpi(x) / mp.cospi(x) if mp.cospi(x) else mp.inf, half_turns),
    "Asin": (mp.asin, sines),
    "Acos": (mp.acos, sines),
    "Atan": (mp.atan, lambda: uniform(-3, 3) + signed(binades(0, 70)) + small() + around(0.5, 1, 2) + [LARGEST]),
    "Atan2": (mp.atan2, points),
    "Sinh": (mp.sinh, lambda: hyperbolic() + uniform(-710, 710) + [710.4758600739439]),
    "Cosh": (mp.cosh, lambda: hyperbolic() + uniform(-710, 710) + [710.4758600739439]),
    "Tanh": (mp.tanh, hyperbolic),
    "Asinh": (mp.asinh, lambda: uniform(-3, 3) + signed(binades(-30, 30) + anywhere()) + around(2**26, 2**-27)),
    "Acosh": (mp.acosh, lambda: uniform(1.001, 3) + [1 + x for x in binades(-52, 30)] + binades(0, 1023)
              + around(2**26) + [LARGEST]),
    "Atanh": (mp.atanh, lambda: sines() + around(2**-27)),
    "Cbrt": (lambda x: mp.sign(x) * mp.cbrt(abs(x)), lambda: signed(anywhere()) + uniform(0.3, 3)),
    "Hypot": (mp.hypot, points),
}


def rows():
    for name, (function, arguments) in FUNCTIONS.items():
        for argument in arguments():
            given = argument if isinstance(argument, tuple) else (argument,)
            true = function(*map(mp.mpf, given))
            if abs(true) <= LARGEST:
                nearest = float(true)
                excess = (true - nearest) / math.ulp(nearest)
                x, y = (*given, 0)[:2]
                yield f"{name}\t{x!r}\t{y!r}\t{nearest!r}\t{float(excess):.3f}\n"


with open(OUTPUT, "w", encoding="utf-8") as table:
    table.write("# Written by scripts/tabulate_functions.py: function, x, y, nearest double, excess in ulps\n")
    table.writelines(rows())
