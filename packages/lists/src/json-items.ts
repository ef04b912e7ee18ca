import { tidy } from "./cell.ts";
import { chooseLayout, namesMetadata, rankAsId } from "./columns.ts";
import { type Field, flatten, toPlain, type Value } from "./json-values.ts";
import { createLabeller } from "./label.ts";
import { afterSample } from "./sample.ts";
import type { Context, Entry } from "./types.ts";
import { nameOf, tableOf } from "./url-column.ts";

/** A value of a JSON list, or a line that held none. */
export type Item = Value | Entry;

const isValue = (item: Item): item is Value => "kind" in item;
const isRow = (item: Item): item is Value => isValue(item) && (item.kind === "{" || item.kind === "[");

/** A row's cells are fields with no name, which go by their number. */
const fieldsOf = (row: Value): Field[] =>
  row.items?.map((value, index) => ({ name: String(index + 1), value, parent: undefined })) ?? flatten(row);

/** Reads a JSON list's items, which are URLs, objects or rows. */
export function readItems(context: Context) {
  return afterSample<Item>((sample) => {
    const { table, kinds } = survey(sample.filter(isRow));
    const layout = chooseLayout(table, kinds, context);
    const labelled = createLabeller(layout.id !== undefined, context);
    const nameAt = (index: number | undefined) => (index === undefined ? undefined : nameOf(table, index));
    const [urlName, idName, objectName] = [layout.url, layout.id, layout.metadataObject].map(nameAt);
    const metadataNames = layout.metadata.map((index) => nameOf(table, index));
    const hasOtherMetadata = table.names.some((name, index) => namesMetadata(name) && kinds.isFilled(index));

    // Objects need not be alike, so a field that the sample lacks may still come.
    function entryOf(row: Value): Entry {
      const fields = fieldsOf(row);
      const named = (wanted: string | undefined) => fields.find(({ name }) => name === wanted)?.value;
      const own = fields.filter(({ parent, value }) => parent === undefined && value.kind !== "null");
      const url = named(urlName) ?? (context.urlColumn === undefined ? named("url") : undefined);
      const id = context.idColumn === undefined ? bestIdAmong(own) : named(idName);
      const entry = { line: row.line, text: tidy(url?.text ?? "") };
      // The metadata of one of Longline's own results is the page's, and has the caller's within it.
      if (context.metadataColumns === undefined && named("metadata.sourceURL")) {
        const customId = context.idColumn === undefined ? named("metadata.customId") : id;
        return labelled(entry, idOf(customId ?? id), plainOf(named("metadata.custom")));
      }
      if (context.metadataColumns === undefined && !hasOtherMetadata) {
        return labelled(entry, idOf(id), plainOf(own.find(({ name }) => namesMetadata(name))?.value));
      }
      if (metadataNames.length === 0) return labelled(entry, idOf(id), plainOf(named(objectName)));
      const kept =
        context.metadataColumns === "*"
          ? fields.filter(({ name, parent, value }) => parent === undefined && name !== urlName && value !== id)
          : fields.filter(({ name }) => metadataNames.includes(name));
      return labelled(entry, idOf(id), Object.fromEntries(kept.map(({ name, value }) => [name, toPlain(value)])));
    }

    return (item) => {
      if (isRow(item)) context.emit(entryOf(item));
      else context.emit(isValue(item) ? { line: item.line, text: tidy(item.text) } : item);
    };
  });
}

/** The sample as a table, with a column for each field that it has. */
function survey(values: Value[]) {
  const columns = new Map<string, { index: number; parent?: string | undefined; hasObjects: boolean }>();
  const rows = values.map((row) => {
    const cells: string[] = [];
    for (const { name, value, parent } of fieldsOf(row)) {
      const column = columns.get(name) ?? { index: columns.size, parent, hasObjects: false };
      columns.set(name, column);
      column.hasObjects ||= value.kind === "{";
      cells[column.index] = tidy(value.text);
    }
    return { line: row.line, cells };
  });
  const all = [...columns.values()];
  const kinds = {
    holdsObjects: (index: number) => all[index]?.hasObjects === true,
    parentOf: (index: number) => columns.get(all[index]?.parent ?? "\0")?.index,
    isFilled: (index: number) => rows.some(({ cells }) => cells[index]),
  };
  return { table: tableOf([...columns.keys()], rows), kinds };
}

/** A database's `_id` may be an object, which is no id here. A `customId` that is one is the user's mistake. */
function bestIdAmong(fields: Field[]): Value | undefined {
  let best: { rank: number; value?: Value } = { rank: Infinity };
  for (const { name, value } of fields) {
    const rank = rankAsId(name);
    if (rank < best.rank && (rank === 0 || value.text !== "")) best = { rank, value };
  }
  return best.value;
}

const plainOf = (value: Value | undefined) => value && toPlain(value);

/** A number that JavaScript would round keeps its digits, as text. */
function idOf(value: Value | undefined): unknown {
  return value?.kind === "number" && !Number.isSafeInteger(Number(value.text)) ? value.text : plainOf(value);
}
