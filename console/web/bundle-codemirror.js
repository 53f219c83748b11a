// @ts-check
// Bundles CodeMirror into page/, which the daemon embeds, beside the licence of each package in the bundle.
import { readFileSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

const here = new URL(".", import.meta.url);

const { metafile } = await build({
  absWorkingDir: fileURLToPath(here),
  entryPoints: ["page/codemirror/index.ts"],
  outfile: "page/codemirror/index.js",
  bundle: true,
  format: "esm",
  minify: true,
  metafile: true,
});

const packages = new Set(Object.keys(metafile.inputs).flatMap((path) => /^node_modules\/((@[^/]+\/)?[^/]+)/.exec(path)?.[1] ?? []));
const licences = [...packages].sort().map((name) => `-------- ${name}\n\n${readFileSync(new URL(`node_modules/${name}/LICENSE`, here), "utf8")}`);
writeFileSync(new URL("page/codemirror/LICENSE.txt", here), licences.join("\n"));
