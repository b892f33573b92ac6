/** Enough paths for a block to have a quantile of its own, and few enough for its states to stay in the processor's cache. */
const PAIRS_PER_BLOCK = 512;

export function blockCount(paths: number): number {
  return Math.max(1, Math.floor(paths / 2 / PAIRS_PER_BLOCK));
}

/** The antithetic pairs in a block. A remainder is shared out, since a small last block would have a poor quantile. */
export function blockPairs(paths: number, block: number): number {
  const blocks = blockCount(paths);
  return Math.floor((paths / 2 + blocks - 1 - block) / blocks);
}
