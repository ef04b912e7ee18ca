import { isRecord } from "../values.ts";

export interface Part {
  url: string;
  value: unknown;
}

const isBlank = (value: unknown) => value === null || value === undefined || value === "";
const fieldPath = (path: string, key: string) => (path ? `${path}.${key}` : key);
const fieldOf = (value: unknown, key: string) =>
  isRecord(value) && Object.hasOwn(value, key) ? value[key] : undefined;

/** The same for values that differ only in the order of their keys, or in fields that are blank. */
function identityOf(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(identityOf)}]`;
  if (!isRecord(value)) return JSON.stringify(value ?? null);
  const keys = Object.keys(value).filter((key) => !isBlank(value[key]));
  return `{${keys.sort().map((key) => `${JSON.stringify(key)}:${identityOf(value[key])}`)}}`;
}

/** Lists are joined, objects are merged, and otherwise the first value wins. `disputed` are the paths at which others lost. */
export function combine(all: unknown[]): { data: unknown; disputed: string[] } {
  const disputed: string[] = [];

  function merge(values: unknown[], path: string): unknown {
    const given = values.filter((value) => !isBlank(value));
    const [first] = given;
    if (first === undefined) return values.find((value) => value !== undefined) ?? null;
    const agrees = (value: unknown) =>
      Array.isArray(first) ? Array.isArray(value) : isRecord(first) ? isRecord(value) : value === first;
    if (!given.every(agrees)) disputed.push(path || "the value");
    if (Array.isArray(first)) return joinLists(given.filter((value) => Array.isArray(value)));
    if (!isRecord(first)) return first;
    const keys = new Set(given.filter(isRecord).flatMap(Object.keys));
    keys.delete("__proto__");
    const mergeField = (key: string) =>
      merge(
        given.map((value) => fieldOf(value, key)),
        fieldPath(path, key),
      );
    return Object.fromEntries([...keys].map((key) => [key, mergeField(key)]));
  }

  return { data: structuredClone(merge(all, "")), disputed };
}

/** Repeats within one list are kept: two reviews may both give five stars. */
function joinLists(lists: unknown[][]): unknown[] {
  const seen = new Set<string>();
  return lists.flatMap((list) => {
    const fresh = list.filter((item) => !seen.has(identityOf(item)));
    for (const item of fresh) seen.add(identityOf(item));
    return fresh;
  });
}

/**
 * The URLs that gave each field and list item. A value that a model moved is looked for anywhere in the parts, and one that it
 * reworded is put down to the parts that had something in its place.
 */
export function traceSources(data: unknown, parts: Part[]): Record<string, string[]> {
  const sources = new Map<string, string[]>();
  let anywhere: Map<string, Part[]> | undefined;

  function credit(path: string, value: unknown, here: Part[], byIdentity: Map<string, Part[]>): void {
    const identity = identityOf(value);
    if (!byIdentity.has(identity)) anywhere ??= index(parts, everyValueIn);
    const from = byIdentity.get(identity) ?? anywhere?.get(identity) ?? here;
    if (from.length > 0) sources.set(path, [...new Set(from.map(({ url }) => url))]);
  }

  function trace(value: unknown, path: string, here: Part[]): void {
    if (isRecord(value)) {
      for (const [key, field] of Object.entries(value)) {
        const inner = here.map((part) => ({ url: part.url, value: fieldOf(part.value, key) }));
        trace(
          field,
          fieldPath(path, key),
          inner.filter((part) => !isBlank(part.value)),
        );
      }
    } else if (Array.isArray(value)) {
      const byItem = index(here, (list) => [list].flat());
      const filled = here.filter((part) => [part.value].flat().length > 0);
      for (const [at, item] of value.entries()) credit(`${path}[${at}]`, item, filled, byItem);
    } else if (!isBlank(value))
      credit(
        path,
        value,
        here,
        index(here, (one) => [one]),
      );
  }

  trace(data, "", parts);
  return Object.fromEntries(sources);
}

function index(parts: Part[], valuesIn: (value: unknown) => unknown[]): Map<string, Part[]> {
  const entries = parts.flatMap(({ url, value }) => valuesIn(value).map((inner) => ({ url, value: inner })));
  return Map.groupBy(entries, ({ value }) => identityOf(value));
}

function everyValueIn(value: unknown): unknown[] {
  return typeof value === "object" && value !== null ? [value, ...Object.values(value).flatMap(everyValueIn)] : [value];
}
