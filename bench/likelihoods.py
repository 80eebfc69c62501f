"""Prints seeded maximum-likelihood problems as JSON, each with SciPy's estimates and their standard errors."""

import json
import sys

import numpy as np
from scipy import optimize, special, stats


def probit(random, count):
    first, step = [(0, 1), (1990, 1), (1e5, 2e3)][random.integers(3)]
    z = np.linspace(-1, 1, count)
    x = first + step * np.arange(count)
    y = (random.random(count) < stats.norm.cdf(0.2 + z)).astype(int)
    text = "var a, b\nmaximize sum(y .* log(normcdf(a + b*x)) + (1 - y) .* log(1 - normcdf(a + b*x)))"
    half = (x[-1] - x[0]) / 2
    to_written = np.array([[1, -(x[0] + half) / half], [0, 1 / half]])
    return dict(x=x, y=y), text, lambda p: special.log_ndtr((2 * y - 1) * (p[0] + p[1] * z)).sum(), [0.2, 1], to_written


def weibull(random, count):
    size = 10 ** random.uniform(-3, 6)
    life = size * random.weibull(random.uniform(0.8, 4), count)
    text = "var k, s >= 0\nmaximize sum(log(k/s) + (k - 1)*log(life/s) - (life/s).^k)"
    return dict(life=life), text, lambda p: stats.weibull_min.logpdf(life / size, p[0], scale=p[1]).sum(), [2, 1], np.diag([1, size])


def normal(random, count):
    size = 10 ** random.uniform(-9, 7)
    y = size * random.normal(5, 1, count)
    text = "var m\nvar s >= 0\nminimize -sum(log(normpdf(y, m, s)))"
    return dict(y=y), text, lambda p: stats.norm.logpdf(y / size, p[0], p[1]).sum(), [5, 1], np.diag([size, size])


def hessian(f, at, step=1e-4):
    moves = step * np.eye(len(at))
    return np.array([[f(at + a + b) - f(at + a - b) - f(at - a + b) + f(at - a - b) for a in moves] for b in moves]) / (4 * step**2)


def problem(seed):
    random = np.random.default_rng(seed)
    data, text, likelihood, start, to_written = [probit, weibull, normal][seed % 3](random, random.integers(40, 120))
    best = optimize.minimize(lambda p: -likelihood(p), start, method="Nelder-Mead", options=dict(xatol=1e-9, fatol=1e-13)).x
    covariance = to_written @ np.linalg.inv(-hessian(likelihood, best)) @ to_written.T
    params = "".join(f"param {name} = {values.tolist()}\n" for name, values in data.items())
    return dict(text=f"{params}{text}\noption likelihood = 1", values=list(to_written @ best), errors=list(np.sqrt(np.diag(covariance))))


print(json.dumps([problem(seed) for seed in range(int(sys.argv[1]))]))
