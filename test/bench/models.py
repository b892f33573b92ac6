"""The panel of MODEL.PANEL in NumPy and SciPy. It reads its terms as JSON, and prints its times and some quantiles.

Every date is simulated and has its rate's quantiles. Pricing every instrument on every path takes minutes to hours, so
that is done on one date in `stride`, and its time is scaled up. Pricing only at the rate's quantiles is timed as well.
"""
import json
import sys
from time import perf_counter

import numpy as np
from scipy.special import chndtr, ndtr

job = json.load(sys.stdin)
RATE, LEVELS, PATHS, STEPS = job["rate"], job["levels"], job["paths"], job["steps"]
K, SIGMA = job["parameters"]["meanReversion"], job["parameters"]["sigma"]
DT = job["horizon"] / STEPS
rng = np.random.default_rng(1)


def loading(a, years):
    return -np.expm1(-a * years) / a


class HullWhite:
    start = 0.0

    def step(self, x):
        return x * np.exp(-K * DT) + SIGMA * np.sqrt(loading(2 * K, DT)) * rng.standard_normal(PATHS)

    def shift(self, t):
        return RATE + (SIGMA * loading(K, t)) ** 2 / 2

    def bond(self, t, maturity, x):
        b = loading(K, maturity - t)
        return np.exp(-RATE * (maturity - t) - b * (x + self.shift(t) - RATE) - (b * SIGMA) ** 2 * loading(2 * K, t) / 2)

    def call(self, t, expiry, maturity, strike, x, long, short):
        spread = SIGMA * loading(K, maturity - expiry) * np.sqrt(loading(2 * K, expiry - t))
        d = np.log(long / (strike * short)) / spread + spread / 2
        return long * ndtr(d) - strike * short * ndtr(d - spread)


class CirPlusPlus:
    def __init__(self):
        self.start, self.h = job["parameters"]["r0"], np.sqrt(K * K + 2 * SIGMA**2)
        self.degrees = 4 * K * job["parameters"]["longRun"] / SIGMA**2

    def step(self, x):
        unit = SIGMA**2 * loading(K, DT) / 4
        return unit * rng.noncentral_chisquare(self.degrees, x * np.exp(-K * DT) / unit)

    def affine(self, years):
        g = 2 * self.h + (K + self.h) * np.expm1(self.h * years)
        return self.degrees / 2 * (np.log(2 * self.h / g) + (K + self.h) * years / 2), 2 * np.expm1(self.h * years) / g

    def fitted(self, t):
        log_a, b = self.affine(t)
        return RATE * t + log_a - b * self.start

    def shift(self, t):
        return (self.fitted(t + 1e-5) - self.fitted(t - 1e-5)) / 2e-5

    def bond(self, t, maturity, x):
        log_a, b = self.affine(maturity - t)
        return np.exp(self.fitted(t) - self.fitted(maturity) + log_a - b * x)

    def call(self, t, expiry, maturity, strike, x, long, short):
        log_a, b = self.affine(maturity - expiry)
        boundary = max((log_a + self.fitted(expiry) - self.fitted(maturity) - np.log(strike)) / b, 0)
        xi = 2 * self.h / (SIGMA**2 * np.expm1(self.h * (expiry - t)))
        below = lambda m: chndtr(2 * boundary * m, self.degrees, 2 * xi * xi * x * np.exp(self.h * (expiry - t)) / m)
        base = xi + (K + self.h) / SIGMA**2
        return long * below(base + b) - strike * short * below(base)


def prices(model, t, x):
    for kind, expiry, maturity, strike in job["instruments"]:
        if t > (expiry or maturity) + 1e-9:
            continue
        long = model.bond(t, maturity, x)
        if kind == "bond":
            yield long
            continue
        short = model.bond(t, expiry, x)
        call = model.call(t, expiry, maturity, strike, x, long, short) if t < expiry - 1e-9 else np.maximum(long - strike, 0)
        yield call if kind == "call" else np.maximum(call - long + strike * short, 0)


model = HullWhite() if job["model"] == "hullwhite" else CirPlusPlus()
seconds, x, sampled = {"rates": 0.0, "atQuantiles": 0.0, "onPaths": 0.0}, np.full(PATHS, model.start), {}
for step in range(1, STEPS + 1):
    t, began = step * DT, perf_counter()
    x = model.step(x)
    states = np.quantile(x, LEVELS)
    rate = (x.mean() + model.shift(t), np.count_nonzero(x < -model.shift(t)) / PATHS)
    simulated = perf_counter()
    list(prices(model, t, states))
    priced = perf_counter()
    seconds["rates"] += simulated - began
    seconds["atQuantiles"] += priced - simulated
    if step % job["stride"] == job["stride"] // 2:
        rows = [(row.mean(), *np.quantile(row, LEVELS)) for row in prices(model, t, x)]
        seconds["onPaths"] += (perf_counter() - priced) * job["stride"]
        sampled[step] = [(rate[0], *(states + model.shift(t))), *rows]
json.dump({"seconds": seconds, "sampled": sampled}, sys.stdout)
