"""The usual way to CVA, vectorised: on each date, price every merged cash flow on every path under Hull-White.

Reads the model, the dates, and the flows' times and present values. Prints its time and its CVA. A running coupon
is read off the path's curve on each date, which saves this peer from keeping fixings.
"""
import json
import sys
import time

import numpy as np

job = json.load(sys.stdin)
a, sigma, paths = job["meanReversion"], job["sigma"], job["paths"]
times, values, dates = (np.array(job[key]) for key in ("times", "values", "dates"))
starts, ends, rolled = np.array(job["rolled"]).T
loading = lambda tau, speed=a: -np.expm1(-speed * tau) / speed
rng = np.random.default_rng(1)

start = time.perf_counter()
x, y, losses = np.zeros(paths), np.zeros(paths), np.zeros(paths)
before, exposure_before = 0.0, max(values.sum(), 0)
for t in dates:
    dt = t - before
    moments = lambda tau: sigma**2 * np.array([loading(tau, 2 * a), loading(tau) ** 2 / 2, (tau - 2 * loading(tau) + loading(tau, 2 * a)) / a**2])
    xx, xy, yy = moments(dt)
    shocks = np.linalg.cholesky([[xx, xy], [xy, yy]]) @ rng.standard_normal((2, paths))
    x, y = np.exp(-a * dt) * x + shocks[0], y + loading(dt) * x + shocks[1]

    xx, xy, yy = moments(t)
    running = (starts <= t) & (t < ends)
    owed = values * (times > t) + np.bincount(np.searchsorted(times, starts[running]), rolled[running], len(times))
    live = owed != 0
    b = loading(times[live] - t)
    weights = owed[live] * np.exp(-b * xy - b * b * xx / 2)
    # In slices that stay in the processor's cache, which is faster than one large matrix.
    value = np.concatenate([np.exp(np.outer(part, -b)) @ weights for part in np.array_split(x, paths // 16)])
    exposure = np.exp(-y - yy / 2) * np.maximum(value, 0)
    losses += (exposure + exposure_before) / 2 * (np.exp(-job["hazard"] * before) - np.exp(-job["hazard"] * t))
    before, exposure_before = t, exposure

losses *= 1 - job["recovery"]
json.dump({"seconds": time.perf_counter() - start, "cva": losses.mean(), "error": losses.std() / paths**0.5}, sys.stdout)
