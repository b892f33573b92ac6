/** The kernel's three builds. They give the same results, up to the order in which sums are rounded. */
import { scalar, simd } from "#kernel/binaries";
import { UnavailableError } from "../../errors";
import { remember } from "../../math/arrays";

export const KERNELS = ["simd", "scalar", "javascript"] as const;
export type KernelName = (typeof KERNELS)[number];

export interface Kernel {
  readonly layoutAddress: () => number;
  readonly forward: () => void;
  readonly backward: () => void;
}

export interface KernelBuild {
  readonly name: KernelName;
  /** A kernel with a memory of its own, of so many 64 KiB pages. */
  readonly start: (pages: number, callHost: (instruction: number) => void) => { kernel: Kernel; buffer: ArrayBuffer };
}

async function load(name: KernelName): Promise<KernelBuild> {
  if (name === "javascript") {
    const { default: instantiate } = await import(/* webpackChunkName: "kernel" */ "#kernel/plain");
    return {
      name,
      start: (pages, callHost) => {
        const buffer = new ArrayBuffer(pages * 65_536);
        return { buffer, kernel: instantiate({ env: { memory: { buffer } }, host: { callHost } }) as Kernel };
      },
    };
  }
  const text = atob({ simd, scalar }[name]);
  const bytes = new Uint8Array(text.length).map((_, i) => text.charCodeAt(i));
  // Only workers get here, or hosts without them, and neither has Chrome's limit on compiling in the page's thread.
  const module = new WebAssembly.Module(bytes);
  return {
    name,
    start: (pages, callHost) => {
      const memory = new WebAssembly.Memory({ initial: pages });
      return {
        buffer: memory.buffer,
        kernel: new WebAssembly.Instance(module, { env: { memory }, host: { callHost } }).exports as unknown as Kernel,
      };
    },
  };
}

const builds = new Map<KernelName, Promise<KernelBuild | undefined>>();

/** The one asked for, or else the fastest that this host can run. */
export async function kernelBuild(asked?: KernelName): Promise<KernelBuild> {
  for (const name of asked ? [asked] : KERNELS) {
    const build = await remember(builds, name, () => load(name).catch(() => undefined));
    if (build) return build;
  }
  throw new UnavailableError(
    `This host cannot run the ${asked ?? "simulation"} kernel.${asked ? " Remove the option kernel." : " Reload Keel."}`,
  );
}
