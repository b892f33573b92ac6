/** Arithmetic on two doubles at once. The scalar build puts lanes.scalar.ts in its place, and nothing else differs. */
export type Lane = v128;
/** One 32-bit word for each double. */
export type Words = v128;

export const LANES = 2;

export function get(address: usize): Lane { return v128.load(address); }
export function put(address: usize, value: Lane): void { v128.store(address, value); }
export function splat(value: f64): Lane { return f64x2.splat(value); }
export function splatAt(address: usize): Lane { return v128.load64_splat(address); }
export function add(a: Lane, b: Lane): Lane { return f64x2.add(a, b); }
export function sub(a: Lane, b: Lane): Lane { return f64x2.sub(a, b); }
export function mul(a: Lane, b: Lane): Lane { return f64x2.mul(a, b); }
export function over(a: Lane, b: Lane): Lane { return f64x2.div(a, b); }
export function larger(a: Lane, b: Lane): Lane { return f64x2.pmax(a, b); }
export function smaller(a: Lane, b: Lane): Lane { return f64x2.pmin(a, b); }
export function size(a: Lane): Lane { return f64x2.abs(a); }
export function squareRoot(a: Lane): Lane { return f64x2.sqrt(a); }
/** `value` where a is above b, and otherwise 0. */
export function whereAbove(a: Lane, b: Lane, value: Lane): Lane { return v128.and(f64x2.gt(a, b), value); }
export function anyAbove(a: Lane, b: Lane): i32 { return <i32>v128.any_true(f64x2.gt(a, b)); }
export function across(a: Lane): f64 { return f64x2.extract_lane(a, 0) + f64x2.extract_lane(a, 1); }
/** The double whose exponent field is the lowest bits of `a`. */
export function lowBitsAsExponent(a: Lane): Lane { return i64x2.shl(a, 52); }

export function words(value: i32): Words { return i32x4.splat(value); }
export function counting(first: i32): Words { return i32x4.replace_lane(i32x4.splat(first), 1, first + 1); }
export function wordsAdd(a: Words, b: Words): Words { return i32x4.add(a, b); }
export function wordsMul(a: Words, b: Words): Words { return i32x4.mul(a, b); }
export function wordsXor(a: Words, b: Words): Words { return v128.xor(a, b); }
export function wordsShift(a: Words, bits: i32): Words { return i32x4.shr_u(a, bits); }
export function signed(a: Words): Lane { return f64x2.convert_low_i32x4_s(a); }
