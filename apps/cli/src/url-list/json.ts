import { CommandError, usageError } from "../errors.ts";
import { looksLikeUrl, tidy } from "./cell.ts";
import { chooseColumn, isSameName, labelOf } from "./column.ts";
import { flatten, parseJson, type Value } from "./json-values.ts";
import { type Entry, quoted, type Reading, type Row } from "./list.ts";

/** Reads JSON or JSON Lines, whose items are URLs, objects or rows. */
export function readJson(text: string, asked: string | undefined): Reading {
  const whole = attempt(() => parseJson(text));
  if (!(whole instanceof CommandError))
    return whole.fields ? readObject(whole, asked) : readItems(whole.items ?? [whole], asked);

  const lines = text.split("\n").flatMap((line, index) => {
    const bare = line.trim();
    return bare === "" || /^(#|\/\/)/.test(bare) ? [] : [{ line: index + 1, text: bare }];
  });
  // The first line of a broken JSON document is not a value by itself, which tells it from JSON Lines.
  const isValue = (line?: { text: string }) => line && !(attempt(() => parseJson(line.text)) instanceof CommandError);
  if (!isValue(lines[0]) && !(/^\{./.test(lines[0]?.text ?? "") && isValue(lines[1]))) throw whole;

  const broken: Entry[] = [];
  const items = lines.flatMap((line) => {
    const value = attempt(() => parseJson(line.text, line.line));
    if (!(value instanceof CommandError)) return [value];
    broken.push({ ...line, problem: "The line is not valid JSON." });
    return [];
  });
  const { entries, notes } = readItems(items, asked);
  return { entries: entries.concat(broken).sort((one, other) => one.line - other.line), notes };
}

function attempt(parse: () => Value): Value | CommandError {
  try {
    return parse();
  } catch (error) {
    if (error instanceof CommandError) return error;
    throw error;
  }
}

const holdsUrls = (value: Value): boolean =>
  value.text === undefined
    ? (value.items ?? flatten(value).map(([, inner]) => inner)).some(holdsUrls)
    : looksLikeUrl(tidy(value.text));

/** An object wraps the list, as in `{"urls": […]}`, or is the list's only item. */
function readObject(object: Value, asked: string | undefined): Reading {
  const fields = flatten(object);
  for (const [name, { items }] of asked === undefined ? [] : fields) {
    if (items && isSameName(name, asked ?? "")) return readItems(items, undefined);
    if (items && asked?.startsWith(`${name}.`)) return readItems(items, asked.slice(name.length + 1));
  }
  const withUrls = fields.filter(([, value]) => holdsUrls(value));
  const lists = withUrls.flatMap(([, { items }]) => (items ? [items] : []));
  const [list] = lists;
  if (!list || fields.some(([name]) => isSameName(name, asked ?? ""))) return readItems([object], asked);
  if (withUrls.length === 1 || (asked !== undefined && lists.length === 1)) return readItems(list, asked);
  const choices = withUrls.map(([name, { line }]) => `  ${quoted(name)} on line ${line}`);
  throw usageError(["More than one field holds URLs. Choose one with --column:", ...choices].join("\n"));
}

function readItems(items: Value[], asked: string | undefined): Reading {
  const indexes = new Map<string, number>();
  const textOf = ({ text }: Value) => (text === undefined ? "" : tidy(text));
  const rows = new Map<Value, Row>();
  for (const item of items) {
    if (item.text !== undefined) continue;
    const cells = item.items?.map(textOf) ?? [];
    for (const [name, value] of flatten(item)) {
      const index = indexes.get(name) ?? indexes.size;
      indexes.set(name, index);
      cells[index] = textOf(value);
    }
    rows.set(item, { line: item.line, cells });
  }
  const names = [...indexes.keys()];
  const column = chooseColumn(names, [...rows.values()], asked);
  return {
    entries: items.map((item) => ({ line: item.line, text: rows.get(item)?.cells[column] ?? textOf(item) })),
    notes: names.length > 1 && asked === undefined ? [`Reading the field ${labelOf(names, column)}.`] : [],
  };
}
