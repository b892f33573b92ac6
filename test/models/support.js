// Illustrative parameters, with the curve argument that each model takes.
export const VASICEK = { r0: 0.03, meanReversion: 0.1, longRun: 0.05, sigma: 0.01 };
export const HULL_WHITE = { meanReversion: 0.1, sigma: 0.01 };
export const CIR = { r0: 0.02, meanReversion: 0.1, longRun: 0.05, sigma: 0.05 };
export const TWO_FACTOR = { meanReversion: 0.5, sigma: 0.01, meanReversion2: 0.05, sigma2: 0.008, correlation: 0.3 };

export const MODELS = {
  vasicek: VASICEK,
  cir: CIR,
  hullwhite: HULL_WHITE,
  "cir++": CIR,
  hullwhite2: TWO_FACTOR,
  "g2++": { ...TWO_FACTOR, correlation: -0.6 },
  lmm: { sigma: 0.2, tenor: 1, horizon: 10 },
  dothan: { r0: 0.03, drift: 0.01, sigma: 0.25 },
  expvasicek: { r0: 0.03, meanReversion: 0.2, longRun: 0.04, sigma: 0.3 },
  blackkarasinski: { meanReversion: 0.1, sigma: 0.25 },
};

export const rows = Object.entries;
