import { describe, expect, it } from "vitest";
import * as chiSquare from "../../src/math/chiSquare";
import * as distributions from "../../src/math/distributions";
import { normalCdf } from "../../src/math/normal";
import { Sampler } from "../../src/math/samplers";
import { expectWithin } from "../support/keel";
import { expectRelative, reference } from "./support";

const { noncentralChiSquareCdf, noncentralChiSquareUpperTail, noncentralChiSquareQuantile } = chiSquare;
const mpmath = reference("distributions");

describe("distributions, against mpmath", () => {
  it("gives each tail of the noncentral chi-square to twelve digits, for parameters from 0 to 1e16", () => {
    for (const [x, degrees, shift, lower, upper] of mpmath.chiSquare) {
      const label = `${x} ${degrees} ${shift}`;
      expectRelative(noncentralChiSquareCdf(x, degrees, shift), lower, 1e-12, label);
      expectRelative(noncentralChiSquareUpperTail(x, degrees, shift), upper, 1e-12, label);
    }
  });

  it("inverts the noncentral chi-square", () => {
    for (const [x, degrees, shift, lower] of mpmath.chiSquare) {
      if (lower < 1e-200 || lower > 0.99 || degrees < 0.1) continue;
      expectRelative(noncentralChiSquareQuantile(lower, degrees, shift), x, 1e-12, `${degrees} ${shift}`);
    }
    expect(noncentralChiSquareQuantile(0.3, 0, 2)).toBe(0);
    expectRelative(chiSquare.chiSquareCdf(1e-20, 2), 5e-21, 1e-13);
    expectRelative(chiSquare.chiSquareQuantile(1 - 2 ** -40, 2), 80 * Math.LN2, 1e-14);
  });

  it("gives Student's tails and quantiles", () => {
    for (const [t, degrees, tail] of mpmath.student) {
      expectRelative(distributions.studentUpperTail(t, degrees), tail, 1e-12, `${t} ${degrees}`);
      expectWithin(distributions.studentCdf(t, degrees), 1 - tail, 1e-14);
      expectRelative(distributions.studentQuantile(tail, degrees), -t, 1e-12);
    }
  });

  it("gives the F tail and the binomial distribution", () => {
    for (const [f, m, n, tail] of mpmath.f) expectRelative(distributions.fUpperTail(f, m, n), tail, 1e-12, `${m} ${n}`);
    for (const [k, n, p, cdf] of mpmath.binomial) expectRelative(distributions.binomialCdf(k, n, p), cdf, 1e-12);
  });
});

describe("samplers", () => {
  const DRAWS = 200_000;

  /** The share of draws at or below each point is within four standard errors of its probability. */
  function expectDistribution(draw, cdf, points) {
    const sampler = new Sampler(11);
    const draws = new Float64Array(DRAWS).map(() => draw(sampler));
    for (const point of points) {
      const share = draws.reduce((count, value) => count + (value <= point), 0) / DRAWS;
      expectWithin(share, cdf(point), 4 * Math.sqrt((cdf(point) * (1 - cdf(point))) / DRAWS), `at ${point}`);
    }
  }

  it("draws normals, also beyond the ziggurat's base", () => {
    expectDistribution((sampler) => sampler.normal(), normalCdf, [-3.6, -2, -0.2, 0, 0.1, 1, 3, 3.6]);
  });

  it.each([0.3, 9.9, 10, 47, 1e4, 1e13])("draws Poisson counts of mean %d", (mean) => {
    const points = [-2, -0.5, 0, 1, 3].map((z) => Math.max(Math.floor(mean + z * Math.sqrt(mean)), 0));
    const cdf = (count) => chiSquare.chiSquareUpperTail(2 * mean, 2 * count + 2);
    expectDistribution((sampler) => sampler.poisson(mean), cdf, points);
  });

  it.each([
    [0, 3],
    [0.1, 0],
    [0.6, 80],
    [1, 2],
    [1.7, 0.5],
    [3, 0],
    [12, 400],
    [1e12, 1e13],
  ])("draws a chi-square of %d degrees and noncentrality %d", (degrees, shift) => {
    expectDistribution(
      (sampler) => sampler.noncentralChiSquare(degrees, shift),
      (x) => noncentralChiSquareCdf(x, degrees, shift),
      [0.001, 0.05, 0.3, 0.5, 0.8, 0.999].map((p) => noncentralChiSquareQuantile(p, degrees, shift)),
    );
  });

  it("repeats for a seed, and differs between seeds", () => {
    expect(new Sampler(1, 2).chiSquare(3)).toBe(new Sampler(1, 2).chiSquare(3));
    expect(new Sampler(1, 2).chiSquare(3)).not.toBe(new Sampler(1, 3).chiSquare(3));
  });
});
