import gammaln from "@stdlib/math-base-special-gammaln";
import { millsRatio } from "./normal";
import { NormalStream } from "./random";

/** Marsaglia and Tsang's ziggurat (2000): layers of equal area under exp(-x^2 / 2), the lowest of which holds the tail. */
const LAYERS = 128;
const TAIL_START = 3.442619855896652;
const EDGES = new Float64Array(LAYERS + 1);
const HEIGHTS = new Float64Array(LAYERS + 1).fill(1);
EDGES.set([TAIL_START + millsRatio(TAIL_START), TAIL_START]);
HEIGHTS[1] = Math.exp(-0.5 * TAIL_START ** 2);
for (let i = 2; i < LAYERS; i++) {
  HEIGHTS[i] = HEIGHTS[i - 1] + (EDGES[0] * HEIGHTS[1]) / EDGES[i - 1];
  EDGES[i] = Math.sqrt(-2 * Math.log(HEIGHTS[i]));
}

/** The logarithm of a Poisson probability. For a large count, Stirling's series avoids subtracting huge terms. */
function logPoisson(count: number, mean: number): number {
  if (count < 30) return count * Math.log(mean) - mean - gammaln(count + 1);
  const inverseSquare = 1 / (count * count);
  const stirling = (1 / 12 - (1 / 360 - inverseSquare / 1260) * inverseSquare) / count;
  return count - mean - count * Math.log1p((count - mean) / mean) - 0.5 * Math.log(2 * Math.PI * count) - stirling;
}

/** Reproducible draws, one at a time, by methods that are exact for all parameters. It is seeded as its parent is. */
export class Sampler extends NormalStream {
  /** Uniform on (0, 1). */
  unit(): number {
    return (this.word() + 2147483648.5) / 4294967296;
  }

  normal(): number {
    // The low 7 bits choose the layer, and the other 25 the signed place in it.
    const word = this.word();
    const layer = word & (LAYERS - 1);
    const x = (((word >> 7) + 0.5) / 16777216) * EDGES[layer];
    return Math.abs(x) < EDGES[layer + 1] ? x : this.normalAtEdge(layer, x);
  }

  /** A gamma draw of scale 1, by Marsaglia and Tsang's method (2000). A shape of 0 gives 0. */
  gamma(shape: number): number {
    if (!(shape > 0)) return shape === 0 ? 0 : NaN;
    const d = shape < 1 ? shape + 2 / 3 : shape - 1 / 3;
    const c = 1 / Math.sqrt(9 * d);
    for (;;) {
      const z = this.normal();
      const root = 1 + c * z;
      if (root <= 0) continue;
      const cube = root * root * root;
      const square = z * z;
      const u = this.unit();
      if (u > 1 - 0.0331 * square * square && Math.log(u) > 0.5 * square + d * (1 - cube + Math.log(cube))) continue;
      return shape < 1 ? d * cube * Math.exp(Math.log(this.unit()) / shape) : d * cube;
    }
  }

  chiSquare(degrees: number): number {
    return 2 * this.gamma(degrees / 2);
  }

  /** A Poisson draw, by inversion for a small mean, and otherwise by Hörmann's transformed rejection (1993). */
  poisson(mean: number): number {
    if (!(mean >= 0 && mean < Infinity)) return NaN;
    if (mean < 10) {
      let count = 0;
      for (let mass = Math.exp(-mean), left = this.unit() - mass; left > 0; left -= mass) mass *= mean / ++count;
      return count;
    }
    const b = 0.931 + 2.53 * Math.sqrt(mean);
    const a = 0.02483 * b - 0.059;
    for (;;) {
      const u = this.unit() - 0.5;
      const v = this.unit();
      const margin = 0.5 - Math.abs(u);
      const count = Math.floor(((2 * a) / margin + b) * u + mean + 0.43);
      if (margin >= 0.07 && v <= 0.9277 - 3.6224 / (b - 2)) return count;
      if (count < 0 || (margin < 0.013 && v > margin)) continue;
      const hat = (1.1239 + 1.1328 / (b - 3.4)) / (a / (margin * margin) + b);
      if (Math.log(v * hat) <= logPoisson(count, mean)) return count;
    }
  }

  /** One degree of freedom carries all the noncentrality. With less than one, it is a Poisson mixture. */
  noncentralChiSquare(degrees: number, noncentrality: number): number {
    if (degrees < 1) return 2 * this.gamma(degrees / 2 + this.poisson(noncentrality / 2));
    const shifted = this.normal() + Math.sqrt(noncentrality);
    return shifted * shifted + 2 * this.gamma((degrees - 1) / 2);
  }

  /** The rare draw that is not certainly under the curve. */
  private normalAtEdge(layer: number, x: number): number {
    if (layer > 0) {
      const height = HEIGHTS[layer] + this.unit() * (HEIGHTS[layer + 1] - HEIGHTS[layer]);
      return height < Math.exp(-0.5 * x * x) ? x : this.normal();
    }
    for (;;) {
      const beyond = -Math.log(this.unit()) / TAIL_START;
      if (-2 * Math.log(this.unit()) > beyond * beyond) return Math.sign(x) * (TAIL_START + beyond);
    }
  }
}
