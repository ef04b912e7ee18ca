import { type ResolveHookSync, registerHooks } from "node:module";

const DRIZZLE_MODULE = /\/node_modules\/drizzle-orm\/(?!.*node_modules\/).*\.js$/;
const RELATIVE_MODULE = /^\.\.?\/.*\.js$/;

/** Resolves the imports among Drizzle's own files, all of them ES modules, and leaves every other to Node. */
export const resolveInDrizzle: ResolveHookSync = (specifier, context, nextResolve) => {
  const { parentURL = "" } = context;
  if (!DRIZZLE_MODULE.test(parentURL) || !RELATIVE_MODULE.test(specifier)) return nextResolve(specifier, context);
  return { url: new URL(specifier, parentURL).href, format: "module", shortCircuit: true };
};

/** Node parses Drizzle's 180 kB package.json again for each of those imports, which is over a quarter of a start's CPU. */
export function speedUpDrizzleImports(): void {
  registerHooks({ resolve: resolveInDrizzle });
}
