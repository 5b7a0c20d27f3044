"""Writes the reference values of the distribution tests. Needs mpmath.

    python3 scripts/distribution_table.py > tests/McDsl.Tests/Distributions/reference.tsv
    python3 scripts/distribution_table.py "Gamma 3 1" "Normal 0 1 | 2 5"

A row has a law, a signed tail (p for Quantile(p), -q for UpperQuantile(q)), the quantile rounded to a double, and at
exactly that double the log density and the same side's tail. A row whose tail is 0 has the mean and the variance.
"""
import struct
import sys
from dataclasses import replace
from functools import cache

from mpmath import exp, floor, fsum, isfinite, log, mp, mpf, nan, quad, sqrt

from exact_laws import MAKERS, Law

TAILS = [0.3, 1e-3, 1e-9, 1e-30, 1e-100, 1e-300]
LAWS = """
Uniform -1 3, Uniform 0 1e-9, Normal 0 1, Normal -1e6 0.25, LogNormal 0 1, LogNormal -3 0.001, LogNormal 5 12,
Exponential 0.001, Gamma 2.5 3, Gamma 1 2, Gamma 0.01 1, Gamma 0.5 1e-8, Gamma 1e-9 1, Gamma 199 1, Gamma 201 1,
Gamma 1e6 4, Gamma 1e12 1, Erlang 7 2, ChiSquared 1, ChiSquared 99, Beta 2 3, Beta 1 1, Beta 0.5 0.5, Beta 1e-5 1e-3,
Beta 0.01 50, Beta 30 0.05, Beta 1e-9 3, Beta 150 4000, Beta 201 201, Beta 3 1e9, Beta 0.3 1e7, Beta 1e6 3e7,
Cauchy 2 0.5, Logistic -1 3, Laplace 4 0.1, Gumbel -2 3, Pareto 2 0.7, Pareto 1e-3 2.05, Pareto 5 40, Weibull 0.2 1,
Weibull 1 3, Weibull 2.5 1e9, Weibull 1e5 1, Power 0.05 1, Power 1 4, Power 300 7, StudentT 0 1 0.3, StudentT 0 1 1,
StudentT 3 2 2, StudentT 0 1 4.5, StudentT 0 1 30, StudentT 0 1 700, StudentT 0 1 1e9, Triangular 0 4 1,
Triangular 0 1 0, Triangular -3 0 0, Pert 0 10 0, Pert -5 0 -1,
Bernoulli 0.25, Bernoulli 1e-200, Binomial 0.35 20, Binomial 0.999 400, Binomial 0.5 4001, Binomial 0.01 2e5,
Binomial 0.3 1e9, Binomial 4e-9 1e9, Poisson 1e-8, Poisson 3.5, Poisson 999, Poisson 1001, Poisson 1e12, Geometric 0.2,
Geometric 1e-9, Geometric 0.997, DiscreteUniform -3 8, DiscreteUniform 0 4e12,
Normal 0 1 | 40 Infinity, Normal 0 1 | -Infinity -40, Normal 0 1 | 60 61, Normal 0 1 | -61 -60, Normal 0 1 | -1 2,
Normal 0 1 | 0 Infinity, Normal 0 1 | 0 1e-9, Normal -100 1 | 0 Infinity, LogNormal 0 1 | 1e30 1e31,
Exponential 1 | 5000 5003, Gamma 0.5 1 | 0 2, Gamma 3 1 | 2000 Infinity, Gamma 500 1 | 0 10, Beta 2 3 | 0.25 0.5,
Cauchy 0 1 | -10 1000, Gumbel 0 1 | -Infinity -7, Weibull 2 1 | 50 Infinity, Laplace 0 1 | -0.001 0.002,
Logistic 0 1 | 900 Infinity, StudentT 0 1 5 | 10 Infinity, Poisson 3.5 | 1 Infinity, Poisson 3.5 | 400 Infinity,
Poisson 999 | 0 20, Binomial 0.35 20 | 2.5 9, Binomial 0.3 1e9 | 300000000 300000010, Geometric 0.2 | 5000 5100,
Uniform 2 5, Normal 10 3, LogNormal 7.71 1.0056, Exponential 2, Gamma 2 1, Gamma 0.1 1, Gamma 500 4, Erlang 3 0.5,
ChiSquared 4, ChiSquared 30000, Beta 2 5, Beta 0.1 0.1, Beta 180 200, Cauchy 0 1, Logistic 1 2, Laplace 1 2,
Gumbel 1013 558, Pareto 1 2.5, Weibull 1.5 2, Power 3 2, StudentT 0 1 3, Triangular 0 1 0.5, Pert 1 10 3,
Normal 0 1 | 10 11, Normal 0 1 | 37.5 Infinity, Gumbel 1013 558 | 0 Infinity, Weibull 4000 1e16
"""


def truncated(law, a, b):
    a, b = max(-floor(-a) if law.discrete else a, law.lower), min(b, law.upper)
    if law.discrete:
        masses = {k: exp(law.log_density(mpf(k))) for k in range(int(a), int(min(b, a + 600)) + 1)}
        total = fsum(masses.values())

        def tail(x, upper):
            return fsum(mass for k, mass in masses.items() if (k > x) == upper) / total
    else:
        side = law.tail_at(a, True) < law.tail_at(b, False)

        def between(x, y):
            # The difference of two tails has too few digits for a sliver, over which the density is constant.
            difference = abs(law.tail_at(x, side) - law.tail_at(y, side))
            sliver = difference < 1e-25 * law.tail_at(x, side)
            return (y - x) * exp(law.log_density((x + y) / 2)) if sliver else difference

        total = between(a, b)

        def tail(x, upper):
            return (between(x, b) if upper else between(a, x)) / total

    cut = Law(a, b, lambda x: law.log_density(x) - log(total), tail, nan, nan, law.discrete)
    if law.discrete:
        def expect(function):
            return fsum(function(k) * mass for k, mass in masses.items()) / total
    else:
        inner = [mpf(quantile(cut, p)) for p in (1e-9, 0.01, 0.5, -0.01, -1e-9)]
        cuts = sorted({a, b, 0 if a < 0 < b else a, *inner})

        def expect(function):
            with mp.workdps(30):
                return quad(lambda x: function(x) * exp(cut.log_density(x)), cuts)
    mean = expect(lambda x: x)
    return replace(cut, mean=mean, variance=expect(lambda x: (x - mean)**2))


def double(rank):
    """The doubles in order, with 0 at rank 0."""
    return struct.unpack("d", struct.pack("q", abs(rank)))[0] * (-1 if rank < 0 else 1)


def rank_of(x):
    return struct.unpack("q", struct.pack("d", abs(x)))[0] * (-1 if x < 0 else 1)


def quantile(law, tail):
    """The least double that reaches the tail."""
    upper, size = tail < 0, abs(tail)
    tail_at = cache(lambda x: law.tail_at(mpf(x), upper))

    def reaches(x):
        found = tail_at(floor(x) if law.discrete else x)
        return found <= size if upper else found >= size

    def newton(x):
        return x + log(tail_at(x) / size) * tail_at(x) / exp(law.log_density(mpf(x))) * (1 if upper else -1)

    if law.start is not None:
        x = law.start + sqrt(law.variance * -2 * log(size)) * (1 if upper else -1)
        for _ in range(9):
            x = newton(floor(x) if law.discrete else mpf(float(x)))
        return next(float(k) for k in range(int(x) - 3, int(x) + 4) if reaches(k)) if law.discrete else float(x)

    # Bisection over the doubles, in which Newton's method picks a few of the cuts once the bracket is narrow.
    low, high, middle, tries = -0x7FF0 << 48, 0x7FF0 << 48, 0, 10
    while high - low > 1:
        x = double(middle)
        far = isfinite(law.variance) and abs(x - law.mean) > 1e151 * sqrt(law.variance)  # Chebyshev's inequality
        low, high = (low, middle) if (x > law.mean if far else reaches(x)) else (middle, high)
        middle = (low + high) // 2
        smooth = law.lower < x < law.upper and not (law.discrete or far)
        if smooth and tries and high - low < 1 << 48 and 1e-3 < tail_at(x) / size < 1e3:
            tries -= 1
            middle = min(max(rank_of(float(newton(x))), low + 1), high - 1)
    return double(high)


def text(value):
    return repr(float(value)).replace("inf", "Infinity").replace("nan", "NaN")


def parse(name):
    words, *bounds = [part.split() for part in name.split("|")]
    law = MAKERS[words[0]](*(mpf(float(word)) for word in words[1:]))
    return truncated(law, *(mpf(float(word)) for word in bounds[0])) if bounds else law


def main():
    print("law\ttail\tquantile or mean\tlog density or variance\ttail at the quantile")
    for name in sys.argv[1:] or (name.strip() for name in LAWS.split(",")):
        law = parse(name)
        print(name, 0, text(law.mean), text(law.variance), sep="\t")
        for tail in TAILS + [-size for size in TAILS]:
            x = quantile(law, tail)
            if law.discrete or (law.lower < x < law.upper and 1e-305 < abs(x) < 1e305):
                values = x, law.log_density(mpf(x)), law.tail_at(mpf(x), tail < 0)
                print(name, tail, *map(text, values), sep="\t", flush=True)


if __name__ == "__main__":
    main()
