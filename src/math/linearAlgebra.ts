/** Matrix work that is done once, by mathjs. Nothing here is for a loop over paths or dates. */
import {
  create,
  eigsDependencies,
  invDependencies,
  multiplyDependencies,
  transposeDependencies,
  type MathJsInstance,
} from "mathjs";

export type Matrix = number[][];

let instance: MathJsInstance | undefined;

function math(): MathJsInstance {
  return (instance ??= create({ eigsDependencies, invDependencies, multiplyDependencies, transposeDependencies }));
}

/** Of a symmetric matrix, the least first. */
function eigenpairs(matrix: Matrix): { value: number; vector: number[] }[] {
  const pairs = math().eigs(matrix, { precision: 1e-14 }).eigenvectors as { value: number; vector: number[] }[];
  return pairs.sort((a, b) => a.value - b.value);
}

/** The symmetric matrix with the same eigenvectors, and with `change` applied to its eigenvalues. */
function mapEigenvalues(matrix: Matrix, change: (value: number, greatest: number) => number): Matrix {
  const pairs = eigenpairs(matrix);
  const changed = pairs.map(({ value }) => change(value, pairs[pairs.length - 1].value));
  return matrix.map((row, i) =>
    row.map((_, j) => pairs.reduce((total, { vector }, k) => total + changed[k] * vector[i] * vector[j], 0)),
  );
}

/** Higham's alternating projections (2002), with Dykstra's correction. It stops just inside the valid matrices. */
export function nearestCorrelation(matrix: Matrix, margin = 1e-4): Matrix {
  let current = matrix;
  let correction = matrix.map((row) => row.map(() => 0));
  for (let round = 0; round < 200; round++) {
    const corrected = current.map((row, i) => row.map((value, j) => value - correction[i][j]));
    const definite = mapEigenvalues(corrected, (value) => Math.max(value, margin));
    correction = definite.map((row, i) => row.map((value, j) => value - corrected[i][j]));
    current = definite.map((row, i) => row.map((value, j) => (i === j ? 1 : value)));
    if (definite.every((row, i) => Math.abs(row[i] - 1) < 1e-9)) break;
  }
  return current;
}

export interface Regression {
  readonly coefficients: number[];
  readonly errors: number[];
  readonly rSquared: number;
  readonly fStatistic: number;
  readonly residualError: number;
}

/** Least squares of `values` on a constant, which comes first, and the `regressors`. There is none if they are collinear. */
export function regression(
  values: readonly number[],
  regressors: readonly (readonly number[])[],
): Regression | undefined {
  const count = values.length;
  const mean = (series: readonly number[]): number => series.reduce((total, value) => total + value, 0) / count;
  const centre = (series: readonly number[], level = mean(series)): number[] => series.map((value) => value - level);
  const dot = (a: readonly number[], b: readonly number[]): number =>
    a.reduce((total, value, i) => total + value * b[i], 0);
  const [y, xs, means] = [centre(values), regressors.map((series) => centre(series)), regressors.map(mean)];

  const sizes = xs.map((x) => Math.sqrt(dot(x, x)));
  const correlations = xs.map((a, i) => xs.map((b, j) => dot(a, b) / (sizes[i] * sizes[j])));
  if (sizes.some((size, i) => size <= 1e-12 * Math.abs(means[i])) || eigenpairs(correlations)[0].value < 1e-12)
    return undefined;
  const precision = math()
    .inv(correlations)
    .map((row, i) => row.map((value, j) => value / (sizes[i] * sizes[j])));
  const moments = xs.map((x) => dot(x, y));
  const slopes = precision.map((row) => dot(row, moments));

  const residuals = y.map(
    (value, t) =>
      value -
      dot(
        slopes,
        xs.map((x) => x[t]),
      ),
  );
  const [total, unexplained] = [dot(y, y), dot(residuals, residuals)];
  const variance = unexplained / (count - xs.length - 1);
  const ofConstant =
    1 / count +
    dot(
      means,
      precision.map((row) => dot(row, means)),
    );
  return {
    coefficients: [mean(values) - dot(slopes, means), ...slopes],
    errors: [ofConstant, ...precision.map((row, i) => row[i])].map((share) => Math.sqrt(variance * share)),
    rSquared: 1 - unexplained / total,
    fStatistic: (total - unexplained) / xs.length / variance,
    residualError: Math.sqrt(variance),
  };
}
