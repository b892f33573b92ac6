"""QuantLib from Python: bootstraps a discount and a projection curve, and values a table of swaps on them.

Reads the date, the quotes and the swaps. Prints the median time of each job, and the swaps' values.
"""
import json
import statistics
import sys
import time

import QuantLib as ql

job = json.load(sys.stdin)
today, target, roll = ql.Date(job["asOf"]), ql.TARGET(), ql.ModifiedFollowing
bond_basis, year, half_year = ql.Thirty360(ql.Thirty360.BondBasis), ql.Period("1Y"), ql.Period("6M")
ql.Settings.instance().evaluationDate = today


def built(helpers):
    curve = ql.PiecewiseLogLinearDiscount(today, helpers, ql.Actual365Fixed())
    curve.enableExtrapolation()
    curve.discount(1.0)
    return ql.YieldTermStructureHandle(curve)


def curves():
    level = lambda rate: ql.QuoteHandle(ql.SimpleQuote(rate))
    estr, euribor, none = ql.Estr(), ql.Euribor6M(), ql.YieldTermStructureHandle()
    # Telescopic value dates spare QuantLib the daily compounding, which is its fastest way.
    discounting = built([ql.OISRateHelper(2, ql.Period(tenor), level(rate), estr, none, True, 1) for _, tenor, rate in job["overnight"]])
    projection = built([
        ql.SwapRateHelper(level(rate), ql.Period(tenor), target, ql.Annual, roll, bond_basis, euribor, ql.QuoteHandle(), ql.Period("0D"), discounting)
        for _, tenor, rate in job["term"]
    ])
    return discounting, projection


def values():
    discounting, projection = curves()
    index, engine, floating_basis, results = ql.Euribor6M(projection), ql.DiscountingSwapEngine(discounting), ql.Actual360(), []
    for side, notional, rate, serial, tenor in job["swaps"]:
        start = ql.Date(serial)
        end = start + ql.Period(tenor)
        fixed, floating = (ql.Schedule(start, end, step, target, roll, roll, ql.DateGeneration.Backward, False) for step in (year, half_year))
        kind = ql.Swap.Payer if side == "payer" else ql.Swap.Receiver
        swap = ql.VanillaSwap(kind, notional, fixed, rate, bond_basis, floating, index, 0, floating_basis)
        swap.setPricingEngine(engine)
        results.append(swap.NPV())
    return results


def timed(action, rounds):
    times = []
    for _ in range(rounds):
        start = time.perf_counter()
        result = action()
        times.append(time.perf_counter() - start)
    return statistics.median(times), result


curve_seconds, _ = timed(curves, 21)
book_seconds, results = timed(values, 1)
json.dump({"curveSeconds": curve_seconds, "bookSeconds": book_seconds, "values": results}, sys.stdout)
