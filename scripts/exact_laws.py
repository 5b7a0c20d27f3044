"""The library's laws in mpmath, at 50 digits or more, for distribution_table.py."""
from dataclasses import dataclass, replace
from typing import Callable, Optional

from mpmath import (atan2, betainc, erfc, euler, exp, expm1, floor, gamma, gammainc, inf, log, log1p, loggamma, mp, mpf,
                    nan, pi, quad, sqrt)

mp.dps = 50


@dataclass
class Law:
    lower: mpf
    upper: mpf
    log_density: Callable
    tail: Callable  # tail(x, upper), for x inside the support
    mean: mpf
    variance: mpf
    discrete: bool = False
    start: Optional[float] = None  # set where a tail is slow to compute, so that Newton's method is used

    def tail_at(self, x, upper):
        if x >= self.upper or x < self.lower or (x == self.lower and not self.discrete):
            return mpf((x >= self.upper) != upper)
        return self.tail(floor(x) if self.discrete else x, upper)


def with_digits(digits, function):
    def precise(*arguments):
        with mp.workdps(digits):
            return function(*arguments)
    return precise


def from_cdf(cdf):
    return with_digits(400, lambda x, upper: 1 - cdf(x) if upper else cdf(x))


def from_log(log_tail, is_upper):
    return lambda x, upper: exp(log_tail(x)) if upper == is_upper else -expm1(log_tail(x))


def integrated(log_density, mean, variance, lower, upper):
    """Tails by quadrature, for shapes at which mpmath's series do not converge."""
    def tail(x, is_upper):
        side, deviation = (1 if x > mean else -1), sqrt(variance)
        step = deviation / max(1, abs(x - mean) / deviation)
        cuts = sorted({min(max(x + side * step * k, lower), upper) for k in (0, 3, 10, 30, 90)})
        top = log_density(x)
        with mp.workdps(40):
            far = quad(lambda y: exp(log_density(y) - top), cuts, method="gauss-legendre", maxdegree=4) * exp(top)
        return far if is_upper == (side > 0) else 1 - far
    return tail


def normal(mean, deviation):
    return Law(-inf, inf, lambda x: -((x - mean) / deviation)**2 / 2 - log(deviation * sqrt(2 * pi)),
               lambda x, upper: erfc((x - mean if upper else mean - x) / deviation / sqrt(2)) / 2, mean, deviation**2)


def log_normal(mu, sigma):
    inner = normal(mu, sigma)
    return Law(0, inf, lambda x: inner.log_density(log(x)) - log(x), lambda x, upper: inner.tail(log(x), upper),
               exp(mu + sigma**2 / 2), expm1(sigma**2) * exp(2 * mu + sigma**2))


def gamma_law(shape, rate):
    def tail(x, upper):
        far = gammainc(shape, *((x * rate, inf) if x * rate > shape + 1 else (0, x * rate)), regularized=True)
        return far if upper == (x * rate > shape + 1) else 1 - far

    constant = shape * log(rate) - loggamma(shape)
    law = Law(0, inf, lambda x: constant + (shape - 1) * log(x) - rate * x, tail, shape / rate, shape / rate**2)
    if shape > 1e5:
        return replace(law, tail=integrated(law.log_density, law.mean, law.variance, 0, inf), start=law.mean)
    return law


def beta_tail(a, b, x, y, upper):
    """By the hypergeometric series of positive terms, from the side on which it converges."""
    if x * (a + b + 2) > a + 1:
        return beta_tail(b, a, y, x, not upper)
    if y < 1e-3:
        with mp.workdps(360):
            far = 1 - betainc(b, a, 0, y, regularized=True) if a * y < 800 + 4 * b else mpf(0)
    else:
        total, term, n = 0, 1 / a, 0
        while term > total * 1e-40:
            total, term, n = total + term, term * (a + b + n) * x / (a + n + 1), n + 1
        far = total * exp(a * log(x) + b * log(y) + loggamma(a + b) - loggamma(a) - loggamma(b))
    return 1 - far if upper else far


def beta(a, b, lower=0, upper=1):
    width = mpf(upper - lower)
    constant = loggamma(a + b) - loggamma(a) - loggamma(b) - (a + b - 1) * log(width)
    law = Law(lower, upper, lambda x: constant + (a - 1) * log(x - lower) + (b - 1) * log(upper - x),
              lambda x, side: beta_tail(a, b, (x - lower) / width, (upper - x) / width, side),
              lower + width * a / (a + b), width**2 * a * b / ((a + b)**2 * (a + b + 1)))
    if min(a, b) > 1e5:
        return replace(law, tail=integrated(law.log_density, law.mean, law.variance, 0, 1), start=law.mean)
    return law


def student(location, scale, freedom):
    def tail(x, upper):
        square = ((x - location) / scale)**2
        far = beta_tail(freedom / 2, mpf(0.5), freedom / (freedom + square), square / (freedom + square), False) / 2
        return far if upper == (x > location) else 1 - far

    constant = loggamma((freedom + 1) / 2) - loggamma(freedom / 2) - log(scale * sqrt(freedom * pi))
    law = Law(-inf, inf, lambda x: constant - (freedom + 1) / 2 * log1p(((x - location) / scale)**2 / freedom), tail,
              location if freedom > 1 else nan,
              scale**2 * freedom / (freedom - 2) if freedom > 2 else inf if freedom > 1 else nan)
    if freedom > 1e5:
        return replace(law, tail=integrated(law.log_density, law.mean, law.variance, -inf, inf), start=law.mean)
    return law


def triangular(a, b, c):
    def cdf(x):
        return (x - a)**2 / ((b - a) * (c - a)) if x < c else 1 - (b - x)**2 / ((b - a) * (b - c))

    return Law(a, b, lambda x: log(2 / (b - a) * ((x - a) / (c - a) if x < c else (b - x) / (b - c))), from_cdf(cdf),
               (a + b + c) / 3, (a * a + b * b + c * c - a * b - a * c - b * c) / 18)


def moved(log_density, tail, mean, variance):
    return lambda location, scale: Law(
        -inf, inf, lambda x: log_density((x - location) / scale) - log(scale),
        lambda x, upper: tail((x - location) / scale, upper), location + scale * mean, scale**2 * variance)


def weibull(shape, scale):
    def hazard(x):
        return min((x / scale)**shape, mpf(1e15))

    return Law(0, inf, lambda x: log(shape / x * hazard(x)) - hazard(x), from_log(lambda x: -hazard(x), True),
               scale * gamma(1 + 1 / shape), scale**2 * (gamma(1 + 2 / shape) - gamma(1 + 1 / shape)**2))


def binomial(p, n):
    def log_mass(k):
        return loggamma(n + 1) - loggamma(k + 1) - loggamma(n - k + 1) + k * log(p) + (n - k) * log1p(-p)

    return Law(0, n, log_mass, lambda k, upper: beta(k + 1, n - k).tail(p, not upper), n * p, n * p * (1 - p), True,
               n * p if n * p > 1e6 else None)


def poisson(mean):
    return Law(0, inf, lambda k: k * log(mean) - mean - loggamma(k + 1),
               lambda k, upper: gamma_law(k + 1, 1).tail(mean, not upper) if k < 1e5 or mean > 1e6 else mpf(not upper),
               mean, mean, True, mean if mean > 1e6 else None)


MAKERS = {
    "Uniform": lambda a, b: Law(a, b, lambda x: -log(b - a), lambda x, upper: (b - x if upper else x - a) / (b - a),
                                (a + b) / 2, (b - a)**2 / 12),
    "Normal": normal, "LogNormal": log_normal, "Gamma": gamma_law, "Erlang": gamma_law, "Beta": beta,
    "Exponential": lambda rate: weibull(mpf(1), 1 / rate),
    "ChiSquared": lambda freedom: gamma_law(freedom / 2, mpf(0.5)),
    "Cauchy": moved(lambda z: -log(pi * (1 + z * z)), lambda z, upper: atan2(1, z if upper else -z) / pi, nan, nan),
    "Logistic": moved(lambda z: -z - 2 * log1p(exp(-z)),
                      lambda z, upper: 1 / (1 + exp(z if upper else -z)), 0, pi**2 / 3),
    "Laplace": moved(lambda z: -abs(z) - log(2),
                     lambda z, upper: exp(-abs(z)) / 2 if upper == (z > 0) else 1 - exp(-abs(z)) / 2, 0, 2),
    "Gumbel": moved(lambda z: -z - exp(-z) if z > -35 else -inf, from_log(lambda z: -exp(-max(z, -35)), False),
                    euler, pi**2 / 6),
    "Pareto": lambda m, a: Law(m, inf, lambda x: log(a / x * (m / x)**a), from_log(lambda x: a * log(m / x), True),
                               a * m / (a - 1) if a > 1 else inf, m * m * a / (a - 1)**2 / (a - 2) if a > 2 else inf),
    "Power": lambda a, s: Law(0, s, lambda x: log(a / x * (x / s)**a), from_log(lambda x: a * log(x / s), False),
                              s * a / (a + 1), s * s * a / (a + 1)**2 / (a + 2)),
    "Weibull": weibull, "StudentT": student, "Triangular": triangular,
    "Pert": lambda a, b, c: beta(1 + 4 * (c - a) / (b - a), 1 + 4 * (b - c) / (b - a), a, b),
    "Bernoulli": lambda p: replace(binomial(p, 1), tail=lambda k, upper: p if upper else 1 - p),
    "Binomial": binomial, "Poisson": poisson,
    "Geometric": lambda p: Law(1, inf, lambda k: log(p) + (k - 1) * log1p(-p), from_log(lambda k: k * log1p(-p), True),
                               1 / p, (1 - p) / p**2, True),
    "DiscreteUniform": lambda a, b: Law(a, b, lambda k: -log(b - a + 1),
                                        lambda k, upper: (b - k if upper else k - a + 1) / (b - a + 1),
                                        (a + b) / 2, ((b - a + 1)**2 - 1) / 12, True),
}
