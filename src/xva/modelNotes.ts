/** A netting set's model in words, and what a reader should know of it. */
import { chosenModel, defaultChoice, intensityHorizon } from "../exposure/defaultModels";
import { RateFit, type RateShape } from "../exposure/model/rateFit";
import { creditOf } from "../exposure/nettingSet";
import type { BookFit } from "../exposure/otherModels/bookFit";
import { isCorrelated, type SimulationSetup } from "../exposure/setup";
import { DEFAULT_RECOVERY } from "../market/creditCurve";
import { baseOf, quoteOf } from "../market/pairs";
import { greatest } from "../math/arrays";
import { valueOf, type Real } from "../math/real";
import { meanReversionOf, rateModel } from "../models/calibration";
import { statedCorrelations } from "../models/correlations";
import type { Factor } from "../models/dynamics";
import { fitIntensity } from "../models/intensity";
import { MODELS } from "../models/rates/catalogue";
import { someOf } from "../names";
import { isoDate } from "../time/day";
import { allFits, otherModelFit, rateFits, swaptionMiss, type VolatilityFit } from "./modelFit";

/** A model that misses a quote by more than this share of it is pointed out. */
const POOR_FIT = 0.1;
/** A cross is pointed out sooner, since it can be fitted exactly. */
const POOR_CROSS = 0.01;

const round = (value: number): number => Number(value.toPrecision(4));

const rangeOf = (values: readonly number[]): string =>
  [...new Set([Math.min(...values), Math.max(...values)].map(round))].join(" to ");

export function describeFit({ spec: { name, values, steps }, targets, isImplied }: BookFit): string {
  const parameters = Object.keys(MODELS[name].parameters).map(
    (key) => `${key} ${rangeOf(key === "sigma" && steps ? steps.sigmas : [values[key]])}`,
  );
  const basket = `${targets.length} ${targets[0].instrument}${targets.length > 1 ? "s" : ""}`;
  return `${parameters.join(", ")} (against ${basket}${isImplied ? " priced with the market's Hull-White sigma" : ""})`;
}

function describeRate({ market }: SimulationSetup, fit: RateFit, factor: Factor<Real>): string {
  const { currency, calibration } = fit.shape;
  const { value, source } = meanReversionOf(market, currency, calibration.basket);
  const opening = `${currency} Hull-White: meanReversion ${Number(value.toFixed(5))} (${source})`;
  const sigma = `sigma ${rangeOf(factor.sigmas.map(valueOf))}`;
  if (fit.followsRisk) return `${opening}, ${sigma} (fitted to the swaptions that match this set's risk)`;
  const { targets, terminal, model } = rateModel(market, currency, calibration);
  if (targets.length === 0) return `${opening}, ${sigma} (given)`;
  const basket = `${targets.length} ${targets[0].instrument}${targets.length > 1 ? "s" : ""}`;
  const ending = terminal ? ` that end on ${isoDate(terminal)}` : "";
  const options = factor.steps === model.steps ? "" : ", and to this set's options";
  return `${opening}, ${sigma} (fitted to ${basket}${ending}${options})`;
}

function hasIntensityModel(setup: SimulationSetup): boolean {
  const model = chosenModel(setup);
  return model !== "none" && defaultChoice(model, setup).link === "intensity";
}

function describeIntensity(setup: SimulationSetup): string {
  const { market, set } = setup;
  const given = market.quotes.parameters(set.counterparty);
  const { meanReversion, sigma } = fitIntensity(
    creditOf(market, set.counterparty, set),
    given,
    intensityHorizon(setup),
  );
  const source = (value?: number): string => (value === undefined ? "assumed" : "given");
  return `CIR++ intensity: meanReversion ${round(meanReversion)} (${source(given.meanReversion)}), sigma ${round(sigma)} (${source(given.sigma)})`;
}

function isRecoveryAssumed({ market, set }: SimulationSetup): boolean {
  if (set.curves.size === 0) return false;
  return (
    (market.quotes.credit(set.counterparty).recovery ?? market.creditKind(set.counterparty).graded?.recovery) ===
    undefined
  );
}

export function describeModel(setup: SimulationSetup): string {
  const other = otherModelFit(setup);
  if (other) return `${other.currency} ${MODELS[other.spec.name].title}: ${describeFit(other)}`;
  const { set, model } = setup;
  const { factors, links } = model.economy;
  const parts = model.rates.flatMap((fit, i) =>
    set.curves.has(fit.shape.currency) ? describeRate(setup, fit, factors[i]) : [],
  );
  if (set.curves.size > 1) parts.push("lognormal FX, fitted at the money");
  model.pairs
    .filter(({ role }) => role === "implied")
    .forEach(({ pair }, i) => {
      const names = links[i].factors
        .map((place) => factors[place].name)
        .sort()
        .join("~");
      parts.push(`${names} ${rangeOf(links[i].correlations.map(valueOf))} (implied by ${pair})`);
    });
  if (hasIntensityModel(setup)) parts.push(describeIntensity(setup));
  if (isRecoveryAssumed(setup)) parts.push(`recovery ${DEFAULT_RECOVERY} (assumed)`);
  return parts.join("; ");
}

/** The pairs of moving factors whose correlation neither the market gives nor a cross implies. */
function assumedCorrelations({ market, model }: SimulationSetup): string[] {
  const { factors, links } = model.economy;
  const stated = statedCorrelations(market, factors);
  const moving = [...factors.keys()].filter(
    (i) => factors[i].kind !== "credit" && factors[i].sigmas.some((sigma) => valueOf(sigma) > 0),
  );
  const isLinked = (i: number, j: number): boolean =>
    links.some((link) => link.factors.includes(i) && link.factors.includes(j));
  const nameOf = (i: number, j: number): string => `${factors[i].name}~${factors[j].name}`;
  const open = moving.flatMap((i) =>
    moving.filter((j) => j > i && stated[i][j] === undefined && !isLinked(i, j)).map((j) => [i, j]),
  );
  // That of two exchange rates counts for most.
  const betweenPairs = ([i]: number[]): number => Number(factors[i].kind === "fx");
  return open.sort((a, b) => betweenPairs(b) - betweenPairs(a)).map(([i, j]) => nameOf(i, j));
}

function assumptions(setup: SimulationSetup): string[] {
  const { market, set, shape } = setup;
  const warnings: string[] = [];
  const correlations = assumedCorrelations(setup);
  if (correlations.length > 0) warnings.push(`A correlation of 0 is assumed for ${someOf(correlations, 3)}.`);
  for (const { currency, calibration } of calibratedRates(setup)) {
    const { value, source } = meanReversionOf(market, currency, calibration.basket);
    if (source === "assumed") warnings.push(`A meanReversion of ${value} is assumed for ${currency}.`);
  }
  if (shape.parties.length === 0 || !hasIntensityModel(setup)) return warnings;
  const given = market.quotes.parameters(set.counterparty);
  const lacking = (["meanReversion", "sigma"] as const).filter((key) => given[key] === undefined);
  if (lacking.length > 0)
    warnings.push(
      `The ${lacking.join(" and ")} of its default intensity ${lacking.length > 1 ? "are" : "is"} assumed.`,
    );
  return warnings;
}

function calibratedRates({ shape, settings }: SimulationSetup): readonly RateShape[] {
  return settings.calibration.otherModel ? [] : shape.rates;
}

const missed = (what: string, miss: number): string =>
  `The model misses ${what} by ${Math.round(100 * miss)}% of it: see XVA.CALIBRATION.`;

/** The worst miss on the quotes that a model is fitted to as they stand. */
function quoteMisses(setup: SimulationSetup): string[] {
  const { market, set, model } = setup;
  const onQuotes = model.rates.filter(({ followsRisk, shape }) => !followsRisk && set.curves.has(shape.currency));
  const ofRate = ({ shape: { currency, calibration } }: RateFit): VolatilityFit[] =>
    market.once(`the ${currency} fits ${calibration.basket ?? ""} ${calibration.terminal ?? ""}`, () =>
      rateFits(currency, rateModel(market, currency, calibration)),
    );
  const fits = (otherModelFit(setup) ? allFits(setup) : onQuotes.flatMap(ofRate)).filter(
    ({ marketVol }) => marketVol > 0,
  );
  const missOf = ({ modelVol, marketVol }: VolatilityFit): number => Math.abs(modelVol / marketVol - 1);
  const miss = greatest(fits, missOf);
  return miss > POOR_FIT ? [missed(`a ${fits.find((fit) => missOf(fit) === miss)?.name ?? ""} volatility`, miss)] : [];
}

function pairMisses({ model, set }: SimulationSetup): string[] {
  return model.pairs.flatMap(({ pair, role, points }) => {
    if (!set.curves.has(baseOf(pair)) || !set.curves.has(quoteOf(pair))) return [];
    const miss = greatest(points, ({ modelVol, targetVol }) =>
      targetVol > 0 ? Math.abs(modelVol / targetVol - 1) : 0,
    );
    if (miss <= (role === "factor" ? POOR_FIT : POOR_CROSS)) return [];
    const warning = missed(`a ${pair} volatility`, miss);
    return role === "overruled" ? `${warning} The correlation of its legs overrules it.` : warning;
  });
}

export function modelWarnings(setup: SimulationSetup, miss = swaptionMiss(setup)): string[] {
  const { market, reporting, settings, set } = setup;
  const warnings = [...(otherModelFit(setup)?.warnings ?? []), ...quoteMisses(setup), ...pairMisses(setup)];
  if (miss !== undefined && miss > POOR_FIT)
    warnings.push(`The model misses the swaptions that match its risk by over ${100 * POOR_FIT}%: see modelMiss.`);
  if (set.measure !== reporting)
    warnings.push(
      `Exposure is converted at today's spot, since the market has no model of ${set.measure} against ${reporting}.`,
    );
  if (settings.self !== undefined && isCorrelated(market, settings.self))
    warnings.push(`DVA takes the default of ${settings.self} as independent, whatever its correlations.`);
  return [...warnings, ...assumptions(setup)];
}
