/** Matrix work that is done once, by mathjs. Nothing here is for a loop over paths or dates. */
import { create, eigsDependencies, type MathJsInstance } from "mathjs";

export type Matrix = number[][];

let instance: MathJsInstance | undefined;

function math(): MathJsInstance {
  instance ??= create({ eigsDependencies });
  return instance;
}

/** The eigenvalues and vectors of a symmetric matrix, the least first. */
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
