// Bundles the extension into dist/, or with the argument `tests` the tests into test-output/js/.
import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { build } from "esbuild";

const node = { bundle: true, platform: "node", target: "node20", logLevel: "warning" };

/** The licences of the npm packages whose code went into the bundles. */
function notices(inputs) {
  const folders = new Set(
    inputs.map((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0]),
  );
  folders.delete(undefined);
  return [...folders].sort().map((folder) => {
    const { name, version, license } = JSON.parse(readFileSync(`${folder}/package.json`, "utf8"));
    const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
    const text = file ? readFileSync(`${folder}/${file}`, "utf8") : "";
    return `${name} ${version} (${license})\n\n${text}`;
  });
}

if (process.argv[2] === "tests") {
  const outdir = "test-output/js";
  rmSync(outdir, { recursive: true, force: true });
  const entryPoints = ["test/*.test.ts", "test/screenshot.ts"];
  await build({ ...node, entryPoints, outdir, packages: "external", sourcemap: true });
} else {
  rmSync("dist", { recursive: true, force: true });
  const { metafile } = await build({
    ...node,
    entryPoints: ["src/extension.ts", "src/layoutWorker.ts"],
    outdir: "dist",
    external: ["vscode"],
    minify: true,
    metafile: true,
  });
  writeFileSync("dist/THIRD-PARTY.txt", notices(Object.keys(metafile.inputs)).join("\n\n"));
  await build({
    entryPoints: ["parse", "diagram"].flatMap((name) => [
      `webview/${name}.ts`,
      `webview/${name}.css`,
    ]),
    outdir: "dist/webview",
    bundle: true,
    target: "chrome120",
    logLevel: "warning",
  });
}
