/** lanes.ts, one double at a time, for web views without SIMD. */
export type Lane = f64;
export type Words = i32;

export const LANES = 1;

export function get(address: usize): Lane { return load<f64>(address); }
export function put(address: usize, value: Lane): void { store<f64>(address, value); }
export function splat(value: f64): Lane { return value; }
export function splatAt(address: usize): Lane { return load<f64>(address); }
export function add(a: Lane, b: Lane): Lane { return a + b; }
export function sub(a: Lane, b: Lane): Lane { return a - b; }
export function mul(a: Lane, b: Lane): Lane { return a * b; }
export function over(a: Lane, b: Lane): Lane { return a / b; }
/** These go through integers, since a choice between doubles compiles to a branch that random signs would defeat. */
export function larger(a: Lane, b: Lane): Lane { return reinterpret<f64>(select<i64>(reinterpret<i64>(b), reinterpret<i64>(a), b > a)); }
export function smaller(a: Lane, b: Lane): Lane { return reinterpret<f64>(select<i64>(reinterpret<i64>(b), reinterpret<i64>(a), b < a)); }
export function size(a: Lane): Lane { return abs<f64>(a); }
export function squareRoot(a: Lane): Lane { return sqrt<f64>(a); }
export function whereAbove(a: Lane, b: Lane, value: Lane): Lane { return value * f64(i32(a > b)); }
export function anyAbove(a: Lane, b: Lane): i32 { return i32(a > b); }
export function across(a: Lane): f64 { return a; }
export function lowBitsAsExponent(a: Lane): Lane { return reinterpret<f64>(reinterpret<i64>(a) << 52); }

export function words(value: i32): Words { return value; }
export function counting(first: i32): Words { return first; }
export function wordsAdd(a: Words, b: Words): Words { return a + b; }
export function wordsMul(a: Words, b: Words): Words { return a * b; }
export function wordsXor(a: Words, b: Words): Words { return a ^ b; }
export function wordsShift(a: Words, bits: i32): Words { return a >>> bits; }
export function signed(a: Words): Lane { return <f64>a; }
