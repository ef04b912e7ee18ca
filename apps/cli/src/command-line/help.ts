import { columns } from "../table.ts";
import { type Command, type Group, isGroup } from "./command.ts";

const NOTES = `Settings are environment variables. The main ones:
  LONGLINE_URL             The server to talk to. If unset: the local one, started for the run if need be
  LONGLINE_API_KEY         The key that the server asks for and clients send
  LONGLINE_ALLOW_NETWORKS  Private ranges that may be scraped, such as 127.0.0.0/8
  LONGLINE_DATA_DIR        Where the embedded servers keep their data
  DATABASE_URL, REDIS_URL  Your own Postgres and Redis. A role that runs alone needs both
  HOST, PORT               Where to listen (127.0.0.1, 3002)

Exit status: 0 done; 1 failed; 2 bad arguments, settings or list; 3 done, but some pages or rows failed; 130 Ctrl-C.`;

const MOST_IN_USAGE = 8;

/** A command or a group, with the path that led to it on the command line. */
export interface Place<Entry = Command | Group> {
  /** Such as "longline keys create". */
  name: string;
  entry: Entry;
  /** The `details` of the groups that contain it. */
  inherited: string[];
}

const optionRows = ({ options = {}, flags = {} }: Command) => [
  ...Object.entries(options).map(([option, [value, text]]) => [`--${option} ${value}`, text]),
  ...Object.entries(flags).map(([flag, text]) => [`--${flag}`, text]),
];

const withArguments = (name: string, entry: Command | Group) =>
  [name, ...(isGroup(entry) ? ["COMMAND"] : (entry.args ?? []))].join(" ");

export function usageOf({ name, entry }: Place): string {
  const options = isGroup(entry) ? [] : optionRows(entry).map(([option]) => `[${option}]`);
  return ["Usage:", withArguments(name, entry), ...(options.length > MOST_IN_USAGE ? ["[OPTIONS]"] : options)].join(
    " ",
  );
}

export function helpFor(place: Place): string {
  const { name, entry, inherited } = place;
  const rows = isGroup(entry)
    ? Object.entries(entry.commands).map(([word, inner]) => [withArguments(word, inner), inner.summary])
    : optionRows(entry);
  const listing = columns(rows.map((row) => ["", ...row])).trimEnd();
  const hint = isGroup(entry) && `Run "${name} COMMAND --help" for its options.`;
  const sections = [usageOf(place), `${entry.summary}.`, listing, hint, ...inherited, entry.details, NOTES];
  return `${sections.filter(Boolean).join("\n\n")}\n`;
}
