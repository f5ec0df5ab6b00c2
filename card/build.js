// Bundles the card into the integration, which serves it.
import { mkdir, writeFile } from "node:fs/promises";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";

const MAX_GZIPPED_BYTES = 60_000;
const FOLDER = new URL("../custom_components/prepaid_energy/frontend/", import.meta.url);

const { outputFiles } = await build({
  entryPoints: ["src/index.ts"],
  bundle: true,
  minify: true,
  format: "esm",
  target: "es2020",
  write: false,
  banner: { js: "// Built from card/ by `npm run build`. Do not edit." },
});
const [{ contents }] = outputFiles;
const size = gzipSync(contents).length;
if (size >= MAX_GZIPPED_BYTES) {
  throw new Error(`The card is ${size} bytes gzipped; it must stay under ${MAX_GZIPPED_BYTES}.`);
}
await mkdir(FOLDER, { recursive: true });
await writeFile(new URL("prepaid-energy-card.js", FOLDER), contents);
console.log(`prepaid-energy-card.js: ${contents.length} bytes, ${size} gzipped`);
