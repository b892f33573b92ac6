/** A draw is a function of its keys and its pair's number alone, so it is the same however the paths are shared out. */
import { quintic } from "./functions";
import {
  add,
  anyAbove,
  counting,
  get,
  LANES,
  mul,
  over,
  put,
  signed,
  size,
  splat,
  words,
  wordsAdd,
  wordsMul,
  wordsShift,
  wordsXor,
  Words,
} from "./lanes";

const WORD = 1.0 / 4294967296.0;

/** Two rounds of xor-shift and multiplication, in which every input bit moves every output bit. */
function mix(word: Words, first: Words, second: Words): Words {
  let x = wordsMul(wordsXor(word, wordsShift(word, 16)), first);
  x = wordsMul(wordsXor(x, wordsShift(x, 15)), second);
  return wordsXor(x, wordsShift(x, 16));
}

/** Uniform on (-1/2, 1/2). The multipliers are those that Wellons found to have the least bias. */
export function fillUniform(out: usize, bytes: usize, firstPair: i32, p: i32, q: i32): void {
  const first = words(0x7feb352d);
  const second = words(0x846ca68b);
  const key = words(q);
  const stride = words(LANES);
  const half = splat(0.5);
  const scale = splat(WORD);
  let counter = counting(firstPair + p);
  for (let i: usize = 0; i < bytes; i += 8 * LANES) {
    put(out + i, mul(add(signed(mix(wordsXor(mix(counter, first, second), key), first, second)), half), scale));
    counter = wordsAdd(counter, stride);
  }
}

function reverseBits(word: u32): u32 {
  let x = ((word >> 1) & 0x55555555) | ((word & 0x55555555) << 1);
  x = ((x >> 2) & 0x33333333) | ((x & 0x33333333) << 2);
  x = ((x >> 4) & 0x0f0f0f0f) | ((x & 0x0f0f0f0f) << 4);
  return (rotl<u32>(x, 8) & 0x00ff00ff) | (rotr<u32>(x, 8) & 0xff00ff00);
}

function nextKey(key: u32): u32 {
  const x = (key ^ (key >> 16)) * 0x7feb352d + 0x9e3779b9;
  return (x ^ (x >> 15)) * 0x846ca68b;
}

/**
 * One coordinate of Sobol's points, under Owen's scrambling. The direction numbers have their bits reversed, and there
 * sums and products only carry upwards, so that each digit is flipped by a hash of those before it (Laine and Karras, 2011).
 */
export function fillSobol(out: usize, bytes: usize, firstPoint: u32, directions: usize, p: u32, q: u32): void {
  const a = nextKey(nextKey(p) ^ q);
  const b = nextKey(a);
  const c = nextKey(b);
  let point: u32 = 0;
  for (let code = firstPoint ^ (firstPoint >> 1); code !== 0; code &= code - 1)
    point ^= <u32>load<f64>(directions + 8 * ctz(code));
  let index = firstPoint;
  for (let i: usize = 0; i < bytes; i += 8) {
    let x = point + rotl<u32>(a, 13);
    x = (x ^ (x * 0x6b43a9b6)) * (rotl<u32>(b, 13) | 1) + rotl<u32>(c, 13);
    x = (x ^ (x * 0x2c9277b6)) * (rotl<u32>(a, 27) | 1) + b;
    x ^= x * 0x5f356496;
    store<f64>(out + i, (<f64>reverseBits(x) + 0.5) * WORD - 0.5);
    point ^= <u32>load<f64>(directions + 8 * ctz(++index));
  }
}

/**
 * Each randomisation has about one point in the outermost `share` of either end, and a far quantile rests on those few.
 * This gives each of the 32 a slice of that share to itself. `slice` is uniform over the seeds, so each is still unbiased.
 */
export function spreadEnds(uniforms: usize, bytes: usize, share: f64, slice: u32): void {
  for (let i: usize = 0; i < bytes; i += 8) {
    const u = load<f64>(uniforms + i);
    const depth = 0.5 - abs(u);
    if (depth < share) store<f64>(uniforms + i, copysign(0.5 - (<f64>(slice & 31) * share + depth) / 32, u));
  }
}

/** The coefficients of Acklam's approximation to the normal quantile, which is good to 1.2e-9. */
// prettier-ignore
const CENTRE_ABOVE = memory.data<f64>([2.506628277459239, -30.66479806614716, 138.357751867269, -275.9285104469687, 220.9460984245205, -39.69683028665376]);
// prettier-ignore
const CENTRE_BELOW = memory.data<f64>([1, -13.28068155288572, 66.80131188771972, -155.6989798598866, 161.5858368580409, -54.47609879822406]);
const CENTRE = 0.47575;

function tailQuantile(tail: f64): f64 {
  const t = Math.sqrt(-2 * Math.log(tail));
  const above =
    ((((-7.784894002430293e-3 * t - 0.3223964580411365) * t - 2.400758277161838) * t - 2.549732539343734) * t +
      4.374664141464968) *
      t +
    2.938163982698783;
  return (
    above /
    ((((7.784695709041462e-3 * t + 0.3224671290700398) * t + 2.445134137142996) * t + 3.754408661907416) * t + 1)
  );
}

/** Turns uniforms into normals. The few in the tails are listed without a branch, and put right afterwards. */
export function toNormals(out: usize, uniforms: usize, bytes: usize, list: usize): void {
  const centre = splat(CENTRE);
  let listed = list;
  for (let i: usize = 0; i < bytes; i += 8 * LANES) {
    const u = get(uniforms + i);
    const square = mul(u, u);
    put(out + i, over(mul(u, quintic(square, CENTRE_ABOVE)), quintic(square, CENTRE_BELOW)));
    store<usize>(listed, i);
    listed += 4 * anyAbove(size(u), centre);
  }
  for (let entry = list; entry < listed; entry += 4) {
    const i = load<usize>(entry);
    const last = i + 8 * (LANES - 1);
    // The further out of the pair is certainly in a tail, and the other seldom is.
    const far = select<usize>(last, i, abs(load<f64>(uniforms + last)) > abs(load<f64>(uniforms + i)));
    fixTail(out, uniforms, far);
    if (LANES > 1 && abs(load<f64>(uniforms + i + last - far)) > CENTRE) fixTail(out, uniforms, i + last - far);
  }
}

function fixTail(out: usize, uniforms: usize, i: usize): void {
  const u = load<f64>(uniforms + i);
  store<f64>(out + i, copysign(tailQuantile(0.5 - abs(u)), u));
}
