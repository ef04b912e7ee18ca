import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

/** The text of each .d.ts file, by its name. */
type Declarations = Record<string, string>;
/** `type` is `never` unless the export `name` is broken. */
type Check = { name: string; type: string };
/** `only` names the one export to check, which is quicker. */
type Candidate = { files: Declarations; only?: string };

const at = (path: string) => fileURLToPath(new URL(path, import.meta.url));
const COMPILER_OPTIONS = {
  strict: true,
  noEmit: true,
  noErrorTruncation: true,
  allowImportingTsExtensions: true,
  skipLibCheck: true,
  module: "preserve",
  lib: ["es2022", "dom"],
  types: [],
};
const IMPORTS = [
  'import type * as Is from "../compatibility-types.ts";',
  'import type * as Old from "../released/index.d.ts";',
  'import type * as New from "./index.d.ts";',
].join(" ");

export function readDeclarations(folder: string): Declarations {
  const names = readdirSync(at(folder)).filter((name) => name.endsWith(".d.ts"));
  return Object.fromEntries(names.map((name) => [name, readFileSync(join(at(folder), name), "utf8")]));
}

/** The checks of every name that the release's index exports. */
function checksOf(released: Declarations): Check[] {
  const modules = [...released["index.d.ts"].matchAll(/^export (type )?.* from "\.\/(.+)\.ts"/gm)];
  return modules.flatMap(([, typesOnly, module]) =>
    released[`${module}.d.ts`].split(/^export /m).flatMap((text) => {
      const [, kind, name, generics] = /^(?:declare )?(\w+) (\w+)(?:<(.+?)>(?: [={e]|\())?/.exec(text) ?? [];
      if (!name) return [];
      const isValue = !typesOnly && text.startsWith("declare ");
      const types = [
        ...(isValue ? valueChecks(kind, name, generics) : []),
        ...(kind === "class" ? classChecks(name, text) : []),
        ...(kind === "type" || kind === "interface" ? typeChecks(name, generics) : []),
      ];
      return types.map((type) => ({ name, type }));
    }),
  );
}

/** `string` for each type parameter, which shows whether the parameter is still there and still used. */
const argumentsFor = (generics: string) => `<${generics.split(",").map(() => "string")}>`;

function valueChecks(kind: string, name: string, generics?: string): string[] {
  const pair = (suffix = "") => `<typeof Old.${name}${suffix}, typeof New.${name}${suffix}>`;
  const exported = `Exclude<"${name}", keyof typeof New>`;
  if (kind === "class") return [exported, `Is.BrokenConstructor${pair()}`];
  if (kind !== "function") return [exported, `Is.BrokenResult${pair()}`];
  return [exported, `Is.Removed${pair()}`, `Is.BrokenCalls${pair(generics && argumentsFor(generics))}`];
}

function classChecks(name: string, text: string): string[] {
  const genericMethods = [...text.matchAll(/^ {4}(\w+)<(.+?)>\(/gm)].map(([, method, generics]) => {
    const on = (side: string) => `typeof ${side}.${name}.prototype.${method}${argumentsFor(generics)}`;
    return `Is.BrokenCalls<${on("Old")}, ${on("New")}>`;
  });
  const rules = ["Removed", "BrokenResult", "BrokenMethods"];
  return [...rules.map((rule) => `Is.${rule}<Old.${name}, New.${name}>`), ...genericMethods];
}

function typeChecks(name: string, generics?: string): string[] {
  const type = name + (generics ? argumentsFor(generics) : "");
  // A webhook's event is a result that no method returns.
  const rules = ["Removed", name.endsWith("Event") ? "BrokenResult" : "BrokenType"];
  return rules.map((rule) => `Is.${rule}<Old.${type}, New.${type}>`);
}

/** For each candidate, what the type checker finds broken since the release, as `Name: message`. One run checks all. */
export function findBreaks(released: Declarations, candidates: Candidate[]): string[][] {
  const checks = checksOf(released);
  const folder = mkdtempSync(join(tmpdir(), "longline-sdk-"));
  function write(path: string, text: string) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), text);
  }

  try {
    write("tsconfig.json", JSON.stringify({ compilerOptions: COMPILER_OPTIONS }));
    write("compatibility-types.ts", readFileSync(at("compatibility-types.ts"), "utf8"));
    // With a private member, a class is assignable only to itself.
    for (const [name, text] of Object.entries(released)) write(`released/${name}`, text.replaceAll("#private;", ""));
    for (const [index, { files, only }] of candidates.entries()) {
      for (const [name, text] of Object.entries(files)) write(`${index}/${name}`, text);
      const lines = checks.map(({ name, type }, line) =>
        only && name !== only ? "" : `export const check${line}: never = null as unknown as ${type};`,
      );
      write(`${index}/checks.ts`, [IMPORTS, ...lines].join("\n"));
    }
    const tsc = spawnSync(at("../../node_modules/.bin/tsc"), ["--pretty", "false"], { cwd: folder, encoding: "utf8" });
    const errors = tsc.stdout?.match(/^\S.*/gm) ?? [];
    if (tsc.status !== 0 && errors.length === 0) throw new Error(`tsc did not run: ${tsc.error ?? tsc.stderr}`);

    const breaks = candidates.map((): string[] => []);
    for (const error of errors) {
      const [, candidate, line, message] = /^(\d+)\/checks\.ts\((\d+),\d+\): (.*)/.exec(error) ?? [];
      const check = checks[Number(line) - 2];
      if (!check) throw new Error(`The checks themselves do not compile: ${error}`);
      breaks[Number(candidate)].push(`${check.name}: ${message}`);
    }
    return breaks;
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
