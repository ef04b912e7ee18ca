import { usageError } from "../errors.ts";
import type { Command, Invocation } from "./command.ts";
import { oneOf } from "./values.ts";

// How pages are fetched. A warning may advise any of these.

export const FETCH_OPTIONS: Command["options"] = {
  header: ['"NAME: VALUE"', "Send this header to the site. May be repeated", "repeats"],
  proxy: ["POOL", "basic, stealth or auto (auto)"],
};

export const FETCH_FLAGS = { "render-js": "Load every page in the browser" };

function headerOf(line: string): [name: string, value: string] {
  const colon = line.indexOf(":");
  // The line is not quoted, as it may hold a cookie.
  if (colon < 1) throw usageError('--header must be a name, a colon and a value, such as "Cookie: a=1".');
  return [line.slice(0, colon).trim(), line.slice(colon + 1).trim()];
}

export const fetchOptionsOf = ({ options, flags }: Pick<Invocation, "options" | "flags">) => ({
  ...(options.header && { headers: Object.fromEntries(options.header.split("\n").map(headerOf)) }),
  ...(options.proxy && { proxy: oneOf("--proxy", options.proxy, ["basic", "stealth", "auto"]) }),
  ...(flags.has("render-js") && { renderJs: true }),
});
