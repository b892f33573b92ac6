// The build makes these from src/kernel.

declare module "#kernel/binaries" {
  /** WebAssembly, in base 64. */
  export const simd: string;
  export const scalar: string;
}

declare module "#kernel/plain" {
  export default function instantiate(imports: object): unknown;
}
