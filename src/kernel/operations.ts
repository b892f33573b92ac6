/**
 * The kernel's instruction set. A row holds one quantity for a chunk of paths. Paths come in antithetic pairs, so a
 * Gaussian row is only half long: a twin's value is the negative. A full row has the first paths, then their twins.
 *
 * An instruction is [operation, output row, input count, first constant, constant count, p, q, inputs..., length].
 */

/** Gaussian: standard normals, from the keys p and q. If c0 is not 0, they are kept at that address for later programs. */
export const NORMAL = 0;
/** Gaussian: normals from scrambled Sobol points. c0 is the share of each end to spread, the other constants are direction numbers, and p and q are keys. */
export const SOBOL = 1;
/** c0 + the sum of c(i + 1) times input i, over half a row (p = 1) or a full one (p = 2). With q = 1 it passes no derivative back. */
export const LINEAR = 2;
/** c0 exp(g), of a Gaussian g. */
export const EXP = 3;
/** A polynomial in a Gaussian, with an even number of constants from the lowest power up, plus any second Gaussian. */
export const POLYNOMIAL = 4;
/** The cubic through the constants from c2 on, read at position c0 + c1 g. */
export const TABLE = 5;
/** The sum of c(i) times inputs 2i and 2i + 1. */
export const PRODUCTS = 6;
export const POSITIVE = 7;
/** 1 where the input is above zero. */
export const STEP = 8;
/** The option to swap b for a, where log(a / b) is c0 plus the Gaussian third input, with c1 of deviation left. p = 1 forbids any approximation. */
export const EXCHANGE = 9;
/** Adds c0 times the first input's positive part to the half row of pair sums that is the second. Derivatives are of these. */
export const LOSS = 10;
/** A netting set's exposure on one date, into the statistics from p on and the tail q. See measure.ts. */
export const MEASURE = 11;
/** Statistic p, of a half row of pair sums (q = 1) or of a full row (q = 2). */
export const OBSERVE = 12;
/** Calls the host with the instruction's address. */
export const HOST = 13;
/** Does nothing forwards. On the way back it adds what margin calls that nearly happened do to the loss. See transfers.ts. */
export const TRANSFERS = 14;

/** The doubles of a tail before its values: its floor, its ceiling, the count and the sum of what is above, and its length. */
export const TAIL_HEADER = 5;

/** Words before the inputs. */
export const HEADER = 7;
