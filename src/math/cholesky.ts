import { div, dot, root, sub, valueOf, type Real } from "./real";

/** A variable that the earlier ones explain to within this share of its variance adds no column of its own. */
const EXPLAINED = 1e-12;

/** The lower triangle L with L L' = matrix, row by row. The matrix may be singular, as with a correlation of 1. */
export function cholesky(matrix: readonly (readonly number[])[]): number[][];
export function cholesky(matrix: readonly (readonly Real[])[]): Real[][];
export function cholesky(matrix: readonly (readonly Real[])[]): Real[][] {
  const lower: Real[][] = [];
  matrix.forEach((row, i) => {
    const own: Real[] = [];
    for (let j = 0; j < i; j++) own.push(lower[j][j] === 0 ? 0 : div(sub(row[j], dot(own, lower[j])), lower[j][j]));
    const left = sub(row[i], dot(own, own));
    lower.push([...own, valueOf(left) > EXPLAINED * valueOf(row[i]) ? root(left) : 0]);
  });
  return lower;
}

/** Whether the factor gives the matrix back, as it does only if no eigenvalue is negative. */
export function isSemidefinite(matrix: readonly (readonly number[])[]): boolean {
  const lower = cholesky(matrix);
  return lower.every((row, i) => row.every((_, j) => Math.abs(valueOf(dot(lower[j], row)) - matrix[i][j]) < 1e-6));
}

/** A solution of L L' x = b. Variables that add no column get 0. */
export function solve(lower: readonly (readonly number[])[], b: readonly number[]): number[] {
  const x = [...b];
  lower.forEach((row, i) => {
    for (let j = 0; j < i; j++) x[i] -= row[j] * x[j];
    x[i] = row[i] === 0 ? 0 : x[i] / row[i];
  });
  for (let i = lower.length - 1; i >= 0; i--) {
    x[i] = lower[i][i] === 0 ? 0 : x[i] / lower[i][i];
    for (let j = 0; j < i; j++) x[j] -= lower[i][j] * x[i];
  }
  return x;
}
