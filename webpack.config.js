const { chmodSync } = require("node:fs");
const path = require("node:path");
const CopyPlugin = require("copy-webpack-plugin");
const CustomFunctionsMetadataPlugin = require("custom-functions-metadata-plugin");
const HtmlPlugin = require("html-webpack-plugin");
const CssPlugin = require("mini-css-extract-plugin");
const MinimizerPlugin = require("minimizer-webpack-plugin");
const { BannerPlugin } = require("webpack");

const WEB = path.resolve(__dirname, "dist/web");
const CLI = path.resolve(__dirname, "dist/cli");

function bundle(name, { plugins = [], ...settings }) {
  return {
    name,
    mode: "production",
    context: __dirname,
    target: ["web", "es2021"],
    resolve: { extensions: [".ts", ".tsx", ".js"] },
    module: {
      rules: [
        // Types are checked by `npm run typecheck`.
        { test: /\.tsx?$/, loader: "ts-loader", options: { transpileOnly: true } },
        { test: /\.css$/, use: [CssPlugin.loader, "css-loader"] },
        { test: /[\\/]pane\.html$/, type: "asset/source" },
      ],
    },
    plugins: [new CssPlugin(), ...plugins],
    // Terser, because webpack's own minifier is known to break Univer.
    optimization: { minimizer: [new MinimizerPlugin({ minify: MinimizerPlugin.terserMinify })] },
    performance: false,
    stats: "errors-warnings",
    ...settings,
  };
}

module.exports = async () => {
  const { FUNCTION_FILES } = await import("./scripts/lib/functionMetadata.mjs");
  return [
    bundle("cli", {
      target: "node20",
      entry: { keel: "./src/cli/main.ts", worker: "./src/jobs/nodeWorker.ts" },
      output: { path: CLI, clean: true },
      // Each process reads these bundles, and reads them fastest as short ASCII.
      optimization: {
        minimizer: [
          new MinimizerPlugin({
            minify: MinimizerPlugin.terserMinify,
            exclude: /^(?!keel|worker)/,
            extractComments: false,
            terserOptions: {
              compress: false,
              keep_classnames: true,
              keep_fnames: true,
              format: { ascii_only: true, comments: false },
            },
          }),
        ],
      },
      plugins: [
        new BannerPlugin({ banner: "#!/usr/bin/env node", raw: true, include: "keel.js" }),
        (compiler) => compiler.hooks.afterEmit.tap("executable", () => chmodSync(path.join(CLI, "keel.js"), 0o755)),
      ],
    }),
    bundle("addin", {
      entry: {
        functions: "./src/excel/functions.ts",
        // The pane shares the functions' workers and caches.
        taskpane: { import: "./src/excel/taskpane.ts", dependOn: "functions" },
      },
      output: { path: WEB, uniqueName: "addin", chunkFilename: "addin.[name].js" },
      plugins: [
        new HtmlPlugin({ template: "src/excel/taskpane.html", filename: "taskpane.html", scriptLoading: "blocking" }),
        new CopyPlugin({ patterns: [{ from: "assets/*.png" }, "manifest.xml"] }),
      ],
    }),
    bundle("worker", {
      target: ["webworker", "es2021"],
      entry: { worker: "./src/jobs/browserWorker.ts" },
      output: { path: WEB },
      // The plugin also registers each function that it finds in its bundle, unwrapped. This bundle has none.
      plugins: [new CustomFunctionsMetadataPlugin({ input: FUNCTION_FILES, output: "functions.json" })],
    }),
    bundle("playground", {
      entry: { playground: "./src/playground/main.ts" },
      output: { path: WEB, uniqueName: "playground", chunkFilename: "playground.[name].js" },
      // Minifying Univer takes over a minute, and gains nothing on loopback.
      optimization: { minimize: false },
      plugins: [new HtmlPlugin({ template: "src/playground/index.html" })],
    }),
  ];
};
