// Lets the sources run from under node_modules, where Node refuses TypeScript and the workspace's links do not exist.
import { existsSync, readFileSync } from "node:fs";
import { registerHooks, stripTypeScriptTypes } from "node:module";

const ROOT = new URL("../", import.meta.url).href;
const SOURCE_FOLDERS = [`${ROOT}apps/`, `${ROOT}packages/`];

registerHooks({
  resolve(specifier, context, nextResolve) {
    const name = /^@longline\/([^/]+)/.exec(specifier)?.[1];
    if (!name) return nextResolve(specifier, context);
    const manifests = SOURCE_FOLDERS.map((folder) => `${folder}${name}/package.json`);
    // A package can import itself by name, so asking from inside it applies its own `exports`.
    const parentURL = manifests.find((url) => existsSync(new URL(url))) ?? context.parentURL;
    return nextResolve(specifier, { ...context, parentURL });
  },

  load(url, context, nextLoad) {
    if (!url.endsWith(".ts") || !SOURCE_FOLDERS.some((folder) => url.startsWith(folder))) return nextLoad(url, context);
    return { format: "module", source: stripTypeScriptTypes(readFileSync(new URL(url), "utf8")), shortCircuit: true };
  },
});
