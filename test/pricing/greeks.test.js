import { describe, expect, it } from "vitest";
import { AS_OF, EUR_RATES } from "../support/books";
import { expectWithin, failure, keel, marketTable, records, summary, total } from "../support/keel";

const slope = (f, x, h) => (f(x + h) - f(x - h)) / (2 * h);

function curves(rows = EUR_RATES) {
  const estr = keel("CURVE.BOOTSTRAP", AS_OF, "EUR-ESTR", marketTable(rows));
  return keel("CURVE.BOOTSTRAP", AS_OF, "EUR-EURIBOR-6M", marketTable(rows), estr);
}

it.each(["call", "put"])("every Greek of an FX %s agrees with a bump, per unit and per year", (type) => {
  const args = [type, 1.15, 1.2, 1.5, 0.04, -0.005, 0.11];
  const greeks = summary(keel("FX.GREEKS", ...args));
  const bump = (position, read = (moved) => keel("FX.GK", ...moved)) =>
    slope((x) => read(args.with(position, x)), args[position], 1e-5);
  const bumped = {
    delta: bump(1),
    gamma: bump(1, (moved) => summary(keel("FX.GREEKS", ...moved)).delta),
    theta: -bump(3),
    rhoDomestic: bump(4),
    rhoForeign: bump(5),
    vega: bump(6),
  };
  for (const [name, value] of Object.entries(bumped)) expectWithin(greeks[name], value, 1e-7, name);
});

describe("FX options", () => {
  it("obey put-call parity with the forward", () => {
    const [call, put] = ["call", "put"].map((type) => keel("FX.GK", type, 1.15, 1.2, 2, 0.04, 0.02, 0.1));
    expectWithin(call - put, Math.exp(-0.08) * (keel("FX.FORWARD", 1.15, 2, 0.04, 0.02) - 1.2), 1e-15);
    expectWithin(keel("FX.FORWARD", 1.15, 2, 0.04, 0.02), 1.15 * Math.exp(0.04), 1e-15);
  });

  it("are worth their discounted payoff without volatility, and their payoff at expiry", () => {
    expectWithin(
      keel("FX.GK", "call", 1.3, 1.2, 1, 0.04, 0.02, 0),
      1.3 * Math.exp(-0.02) - 1.2 * Math.exp(-0.04),
      1e-15,
    );
    expectWithin(keel("FX.GK", "put", 1.1, 1.2, 0, 0.04, 0.02, 0.1), 0.1, 1e-15);
  });

  it("have no implied volatility below intrinsic value or above the spot", () => {
    expect(failure("FX.IMPLIEDVOL", "call", 1.3, 1.2, 1, 0, 0, 0.05)).toMatch(/^#N\/A .*below the intrinsic value/);
    expect(failure("FX.IMPLIEDVOL", "call", 1.3, 1.2, 1, 0, 0, 1.4)).toMatch(/^#N\/A .*too high/);
  });
});

describe.each([
  [0.008, null],
  [0.25, "volType=lognormal; shift=0.01"],
])("a swaption with volatility %d", (vol, options) => {
  const price = (side, strike, sigma = vol) =>
    keel("SWAPTION.PRICE", curves(), side, 1e7, strike, "2Y", "5Y", sigma, null, options);
  const greeks = () => summary(keel("SWAPTION.GREEKS", curves(), "payer", 1e7, 0.031, "2Y", "5Y", vol, null, options));

  it("obeys put-call parity with its swap", () => {
    const swap = keel(
      "SWAP.MTM",
      curves(),
      "payer",
      1e7,
      0.031,
      keel("DATE.SPOT", greeks().expiry, "EUR-EURIBOR-6M"),
      "5Y",
    );
    expectWithin(price("payer", 0.031) - price("receiver", 0.031), swap, 1e-6);
  });

  it("has Greeks that agree with bumps", () => {
    const { vega, theta, gamma, delta, years } = greeks();
    expectWithin(vega / slope((sigma) => price("payer", 0.031, sigma), vol, 1e-6), 1, 1e-6);
    // Time enters only through the variance.
    expectWithin(
      theta / slope((passed) => price("payer", 0.031, vol * Math.sqrt(1 - passed / years)), 0, 1e-4),
      1,
      1e-6,
    );
    // A spread on the floating leg moves the forward and leaves the annuity.
    const moved = (spread) =>
      summary(
        keel(
          "SWAPTION.GREEKS",
          curves(),
          "payer",
          1e7,
          0.031,
          "2Y",
          "5Y",
          vol,
          null,
          `${options ?? ""}; spread=${spread}`,
        ),
      );
    const [down, up] = [moved(-1e-5), moved(1e-5)];
    expectWithin(delta / ((up.price - down.price) / (up.forward - down.forward)), 1, 1e-6);
    expectWithin(gamma / ((up.delta - down.delta) / (up.forward - down.forward)), 1, 1e-6);
  });
});

describe("DV01 by quote", () => {
  const swap = ["receiver", 1e7, 0.02, "1Y", "7Y"];
  const risks = () => records(keel("SWAP.DV01.BYQUOTE", curves(), ...swap));

  it("is what rebuilding the curves from each bumped quote gives", () => {
    expect(risks()).toHaveLength(6);
    for (const { name, tenor, quote, dv01 } of risks()) {
      const row = EUR_RATES.findIndex((each) => each[0] === name && each[2] === tenor);
      const value = (level) => keel("SWAP.MTM", curves(EUR_RATES.with(row, EUR_RATES[row].with(3, level))), ...swap);
      expectWithin(dv01, 1e-4 * slope(value, quote, 1e-4), 1e-6);
    }
  });

  it("adds up to the total", () => {
    expectWithin(total(risks().map(({ dv01 }) => dv01)) / keel("SWAP.DV01", curves(), ...swap), 1, 1e-5);
  });
});
