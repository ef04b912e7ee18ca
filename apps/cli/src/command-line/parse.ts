import { type ParseArgsOptionsConfig, parseArgs } from "node:util";
import { messageOf } from "@longline/core";
import { usageError } from "../errors.ts";
import { type Command, type Group, type Invocation, isGroup } from "./command.ts";
import { helpFor, type Place, usageOf } from "./help.ts";
import { LONGLINE } from "./table.ts";

type Request =
  | { kind: "help"; text: string }
  | { kind: "version" }
  | { kind: "run"; command: Command; given: Pick<Invocation, "args" | "options" | "flags"> };

export function parseCommandLine(words: string[]): Request {
  if (words[0] === "--version" || words[0] === "-v") return { kind: "version" };
  return parseGroup({ name: "longline", entry: LONGLINE, inherited: [] }, words);
}

function parseGroup(place: Place<Group>, [word, ...rest]: string[]): Request {
  if (word === undefined) throw usageError(helpFor(place).trimEnd());
  if (word === "help") return parseGroup(place, [...rest, "--help"]);
  if (word === "--help" || word === "-h") return { kind: "help", text: helpFor(place) };

  const { commands, details } = place.entry;
  const entry = Object.hasOwn(commands, word) ? commands[word] : undefined;
  if (!entry) {
    throw usageError(`"${word}" is not a command of ${place.name}. It has ${Object.keys(commands).join(", ")}.`);
  }
  const inner = { name: `${place.name} ${word}`, inherited: [...place.inherited, ...(details ? [details] : [])] };
  return isGroup(entry) ? parseGroup({ ...inner, entry }, rest) : parseCommand({ ...inner, entry }, rest);
}

function parseCommand(place: Place<Command>, words: string[]): Request {
  const command = place.entry;
  const misuse = (problem: string) => usageError(`${problem}\n${usageOf(place)}`);

  const known: ParseArgsOptionsConfig = { help: { type: "boolean", short: "h" } };
  for (const [name, [, , kind]] of Object.entries(command.options ?? {}))
    known[name] = { type: "string", multiple: kind === "repeats" };
  for (const name of Object.keys(command.flags ?? {})) known[name] = { type: "boolean" };
  let parsed: ReturnType<typeof parseArgs>;
  try {
    parsed = parseArgs({ args: words, allowPositionals: true, options: known });
  } catch (error) {
    throw misuse(messageOf(error));
  }
  const { values, positionals: args } = parsed;
  if (values.help) return { kind: "help", text: helpFor(place) };

  // Nothing may be empty: with an unset variable, `cache clear "$URL"` must not mean the whole cache.
  const names = command.args ?? [];
  for (const [index, name] of names.entries()) {
    const isLeftOut = name.startsWith("[") && args[index] === undefined;
    if (!isLeftOut && !args[index]) throw misuse(`The ${name.replace(/[[\]]/g, "")} is missing.`);
  }
  if (args.length > names.length) throw misuse(`"${args[names.length]}" is one argument too many.`);

  const options: Invocation["options"] = {};
  const flags = new Set<string>();
  for (const [name, value] of Object.entries(values)) {
    if ([value].flat().includes("")) throw misuse(`The value of --${name} is missing.`);
    if (value === true) flags.add(name);
    else options[name] = [value].flat().join("\n");
  }
  return { kind: "run", command, given: { args, options, flags } };
}
