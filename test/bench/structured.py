"""Times QuantLib's binomial convertible engine on the bond that it reads, at each number of steps."""
import json
import sys
import time

import QuantLib as ql

given = json.load(sys.stdin)
today, end, days = ql.Date(given["asOf"]), ql.Date(given["maturity"]), ql.Actual365Fixed()
ql.Settings.instance().evaluationDate = today
dates = ql.Schedule(today, end, ql.Period(ql.Semiannual), ql.NullCalendar(), ql.Unadjusted, ql.Unadjusted, ql.DateGeneration.Backward, False)
rights = ql.CallabilitySchedule()
for kind, name in ((ql.Callability.Call, "call"), (ql.Callability.Put, "put")):
    rights.append(ql.Callability(ql.BondPrice(given[f"{name}Price"], ql.BondPrice.Clean), kind, ql.Date(given[f"{name}Dates"])))
bond = ql.ConvertibleFixedCouponBond(
    ql.AmericanExercise(today, end), given["conversionRatio"], rights, today, 0, [given["coupon"]], ql.ActualActual(ql.ActualActual.ISMA, dates), dates, 100
)
flat = lambda level: ql.YieldTermStructureHandle(ql.FlatForward(today, level, days))
surface = ql.BlackVolTermStructureHandle(ql.BlackConstantVol(today, ql.NullCalendar(), given["vol"], days))
process = ql.BlackScholesMertonProcess(ql.QuoteHandle(ql.SimpleQuote(given["spot"])), flat(given["dividendYield"]), flat(given["rate"]), surface)

results = []
for steps in given["steps"]:
    start = time.perf_counter()
    for _ in range(5):
        bond.setPricingEngine(ql.BinomialConvertibleEngine(process, "crr", steps, ql.QuoteHandle(ql.SimpleQuote(0))))
        price = bond.NPV()
    results.append({"price": price, "seconds": (time.perf_counter() - start) / 5})
print(json.dumps(results))
