"""QuantLib from Python: the P&L of swaps and CDS in historical scenarios, with every curve bootstrapped again in each.

Curves and trades are built once, on quotes that each scenario then sets, which is QuantLib's fastest way.
Reads the date, the market, the trades and each scenario's quotes. Prints the times and the P&L.
"""
import json
import statistics
import sys
import time

import QuantLib as ql

job = json.load(sys.stdin)
today, target, weekends, roll = ql.Date(job["asOf"]), ql.TARGET(), ql.WeekendsOnly(), ql.ModifiedFollowing
bond_basis, act360, act365, last_period = ql.Thirty360(ql.Thirty360.BondBasis), ql.Actual360(), ql.Actual365Fixed(), ql.Actual360(True)
RECOVERY, RULE = 0.4, ql.DateGeneration.CDS2015
ql.Settings.instance().evaluationDate = today
started = time.perf_counter()

quotes = [ql.SimpleQuote(quote) for *_, quote in job["market"]]


def quoted(name):
    return [(ql.Period(row[2]), ql.QuoteHandle(quote)) for row, quote in zip(job["market"], quotes) if row[0] == name]


def rate_curve(helpers):
    curve = ql.PiecewiseLogLinearDiscount(today, helpers, act365)
    curve.enableExtrapolation()
    return ql.YieldTermStructureHandle(curve)


# Telescopic value dates spare QuantLib the daily compounding.
discounting = rate_curve([ql.OISRateHelper(2, tenor, quote, ql.Estr(), ql.YieldTermStructureHandle(), True, 1) for tenor, quote in quoted("EUR-ESTR")])
projection = rate_curve([
    ql.SwapRateHelper(quote, tenor, target, ql.Annual, roll, bond_basis, ql.Euribor6M(), ql.QuoteHandle(), ql.Period("0D"), discounting)
    for tenor, quote in quoted("EUR-EURIBOR-6M")
])
euribor, swap_engine = ql.Euribor6M(projection), ql.DiscountingSwapEngine(discounting)


def cds_engine(name):
    hazard = ql.PiecewiseFlatHazardRate(today, [
        ql.SpreadCdsHelper(quote, tenor, 0, weekends, ql.Quarterly, ql.Following, RULE, act360, RECOVERY, discounting,
                           True, True, ql.Date(), last_period, True, ql.CreditDefaultSwap.ISDA)
        for tenor, quote in quoted(name)
    ], act365)
    hazard.enableExtrapolation()
    return ql.IsdaCdsEngine(ql.DefaultProbabilityTermStructureHandle(hazard), RECOVERY, discounting)


cds_engines = {name: cds_engine(name) for name in {row[0] for row in job["market"] if row[1] == "cds"}}


def swap(trade):
    start = ql.Date(trade["start"])
    end = start + ql.Period(trade["end"])
    fixed, floating = (ql.Schedule(start, end, ql.Period(step), target, roll, roll, ql.DateGeneration.Backward, False) for step in ("1Y", "6M"))
    kind = ql.Swap.Payer if trade["side"] == "payer" else ql.Swap.Receiver
    built = ql.VanillaSwap(kind, trade["notional"], fixed, trade["strike"], bond_basis, floating, euribor, 0, act360)
    built.setPricingEngine(swap_engine)
    return built


def cds(trade):
    dates = ql.Schedule(today, ql.Date(trade["end"]), ql.Period("3M"), weekends, ql.Following, ql.Unadjusted, RULE, False)
    side = ql.Protection.Buyer if trade["side"] == "buyer" else ql.Protection.Seller
    built = ql.CreditDefaultSwap(side, trade["notional"], 0.0, trade["strike"], dates, ql.Following, act360, True, True,
                                 today, weekends.advance(today, 3, ql.Days), ql.FaceValueClaim(), last_period, True, today)
    built.setPricingEngine(cds_engines[trade["underlying"]])
    return built


book = [swap(trade) if trade["type"] == "swap" else cds(trade) for trade in job["trades"]]
base = sum(trade.NPV() for trade in book)
setup = time.perf_counter() - started

pnl, times = [], []
for scenario in job["scenarios"]:
    started = time.perf_counter()
    for quote, level in zip(quotes, scenario):
        quote.setValue(level)
    pnl.append(sum(trade.NPV() for trade in book) - base)
    times.append(time.perf_counter() - started)

json.dump({"setupSeconds": setup, "scenarioSeconds": statistics.median(times), "pnl": pnl}, sys.stdout)
