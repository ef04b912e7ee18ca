import { isDeepStrictEqual } from "node:util";
import type { FieldChange } from "@longline/core";

type Changes = Record<string, FieldChange>;

const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);

/** A model may give a missing value as null or leave the field out, and both mean the same. */
function withoutNulls(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(withoutNulls);
  if (!isRecord(value)) return value ?? null;
  const filled = Object.entries(value).filter(([, item]) => item !== null);
  return Object.fromEntries(filled.map(([name, item]) => [name, withoutNulls(item)]));
}

const differs = ({ previous, current }: FieldChange) =>
  !isDeepStrictEqual(withoutNulls(previous), withoutNulls(current));

function fieldsOf(previous: Record<string, unknown>, current: Record<string, unknown>): [string, FieldChange][] {
  const own = (record: Record<string, unknown>, name: string) => (Object.hasOwn(record, name) ? record[name] : null);
  const names = new Set([...Object.keys(previous), ...Object.keys(current)]);
  return [...names].map((name) => [name, { previous: own(previous, name), current: own(current, name) }]);
}

/** The top-level fields that differ. A value that is not an object counts as the one field `value`. */
export function diffFields(previous: unknown, current: unknown): Changes {
  const fields: [string, FieldChange][] =
    isRecord(previous) && isRecord(current) ? fieldsOf(previous, current) : [["value", { previous, current }]];
  return Object.fromEntries(fields.filter(([, change]) => differs(change)));
}

/** The same changes by their paths, such as `plans[0].price`. A list that grew or shrank is one change. */
export function byPath(changes: Changes): Changes {
  function* leaves(path: string, change: FieldChange): Generator<[string, FieldChange]> {
    const { previous, current } = change;
    if (!differs(change)) return;
    if (isRecord(previous) && isRecord(current)) {
      for (const [name, inner] of fieldsOf(previous, current)) yield* leaves(`${path}.${name}`, inner);
    } else if (Array.isArray(previous) && Array.isArray(current) && previous.length === current.length) {
      for (const [index, item] of previous.entries()) {
        yield* leaves(`${path}[${index}]`, { previous: item, current: current[index] });
      }
    } else yield [path, change];
  }
  return Object.fromEntries(Object.entries(changes).flatMap(([name, change]) => [...leaves(name, change)]));
}
