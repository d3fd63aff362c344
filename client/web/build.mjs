// Bundles the console and the guest's card into one JSON file, which goes into matchprobed.
//
//   node build.mjs OUT.json

import { readFileSync, writeFileSync } from "node:fs";
import { basename, extname } from "node:path";

import { build } from "esbuild";

const TYPES = {
  ".css": "text/css; charset=utf-8",
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript; charset=utf-8",
  ".svg": "image/svg+xml",
};
const AS_THEY_ARE = { "/": "src/console.html", "/card": "src/card.html", "/icon.svg": "src/icon.svg" };

const { outputFiles } = await build({
  entryPoints: ["src/console.tsx", "src/card.tsx"],
  loader: { ".csv": "text" },
  target: ["es2020", "safari15"],
  bundle: true,
  minify: true,
  outdir: "build",
  write: false,
});
const files = [
  ...outputFiles.map(({ path, text }) => [`/${basename(path)}`, path, text]),
  ...Object.entries(AS_THEY_ARE).map(([path, file]) => [path, file, readFileSync(file, "utf8")]),
];
writeFileSync(
  process.argv[2],
  JSON.stringify(files.map(([path, file, content]) => ({ path, type: TYPES[extname(file)], content }))),
);
