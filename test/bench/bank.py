"""Times vectorised NumPy on netting sets' flows: every flow on every path and date, under Hull-White.

Each set gives the times of its dates and of its payments. Options, running coupons, exchange rates and collateral are
left out, which flatters NumPy.
"""
import json
import sys
import time

import numpy as np

job = json.load(sys.stdin)
a, sigma, paths = 0.03, 0.01, job["paths"]
generator = np.random.default_rng(1)
started = time.perf_counter()
total = 0.0
for dates, payments in job["sets"]:
    payments = np.array(payments)
    values = generator.standard_normal(len(payments))
    x = np.zeros(paths)
    for before, now in zip(dates, dates[1:]):
        x = x * np.exp(-a * (now - before)) + sigma * np.sqrt(now - before) * generator.standard_normal(paths)
        live = payments > now
        loadings = -np.expm1(-a * (payments[live] - now)) / a
        total += np.maximum(np.exp(-np.outer(x, loadings)) @ values[live], 0).mean()
print(json.dumps({"seconds": time.perf_counter() - started, "total": total}))
