// Compiles src/kernel to WebAssembly with and without SIMD, and to plain JavaScript for hosts that have neither.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import asc from "assemblyscript/asc";
import binaryen from "assemblyscript/binaryen";
import { fromRoot } from "./project.mjs";

async function compile(simd) {
  let binary;
  const features = simd ? ["--enable", "simd"] : ["--disable", "bulk-memory,nontrapping-f2i,sign-extension"];
  const { error, stderr } = await asc.main(
    [
      "index.ts",
      "-o",
      "kernel.wasm",
      "-O1",
      "--runtime",
      "stub",
      "--noAssert",
      "--importMemory",
      "--disableWarning",
      "112",
      "--use",
      "abort=",
      ...features,
    ],
    {
      readFile(name) {
        try {
          return readFileSync(
            fromRoot(`src/kernel/${name === "lanes.ts" && !simd ? "lanes.scalar.ts" : name}`),
            "utf8",
          );
        } catch {
          return null;
        }
      },
      writeFile: (_name, contents) => void (binary = contents),
    },
  );
  if (error) throw new Error(`The kernel does not compile:\n${stderr}`);

  // Every helper without a loop is inlined, which the compiler would otherwise need a decorator on each to do.
  const module = binaryen.readBinary(binary);
  const { SIMD128, BulkMemory, BulkMemoryOpt, NontrappingFPToInt, SignExt, MutableGlobals } = binaryen.Features;
  module.setFeatures(MutableGlobals | (simd ? SIMD128 | BulkMemory | BulkMemoryOpt | NontrappingFPToInt | SignExt : 0));
  binaryen.setOptimizeLevel(3);
  binaryen.setShrinkLevel(0);
  binaryen.setFlexibleInlineMaxSize(400);
  binaryen.setOneCallerInlineMaxSize(0);
  module.optimize();
  module.optimize();
  return module;
}

const [simd, scalar] = [await compile(true), await compile(false)];
const base64 = (module) => Buffer.from(module.emitBinary()).toString("base64");
const folder = fromRoot("dist/kernel");
mkdirSync(folder, { recursive: true });
writeFileSync(
  `${folder}/binaries.js`,
  `export const simd = "${base64(simd)}";\nexport const scalar = "${base64(scalar)}";\n`,
);
// Binaryen's module makes one instance as it loads. We want the function that makes them.
const plain = scalar
  .emitAsmjs()
  .replace(/^import .*/, "")
  .replace(/var memasmFunc[^]*/, "export default asmFunc;\n");
writeFileSync(`${folder}/plain.js`, plain);
