import { ListError, listed } from "./messages.ts";
import type { ListOptions } from "./types.ts";
import { chooseUrlColumn, findColumn, indexesOf, isSameName, labelOf, nameOf, type Table } from "./url-column.ts";

/** Best first, as `fold` gives them. */
const ID_NAMES = ["customid", "id", "externalid", "recordid", "rowid", "uuid", "guid", "identifier"];
const NONE = "none";

const fold = (name: string) => name.replace(/[\s_-]/g, "").toLowerCase();

/** The lower, the surer that a column of this name holds ids. */
export function rankAsId(name: string): number {
  const rank = ID_NAMES.indexOf(fold(name));
  return rank < 0 ? Infinity : rank;
}

export const namesMetadata = (name: string) => fold(name) === "metadata";

export interface Layout {
  url: number;
  id: number | undefined;
  /** The column whose value is itself the metadata. */
  metadataObject: number | undefined;
  /** The columns that become the metadata's fields. */
  metadata: number[];
}

/** What only the format knows of a column. */
export interface ColumnKinds {
  holdsObjects(index: number): boolean;
  /** The column of the object that this one is a field of. */
  parentOf?(index: number): number | undefined;
}

/** Decides what each column is for, and tells the user. */
export function chooseLayout(table: Table, kinds: ColumnKinds, options: ListOptions): Layout {
  const id = chooseIdColumn(table, kinds, options);
  const asked = options.metadataColumns?.trim();
  const named = asked === undefined || asked === "*" ? [] : findMetadataColumns(table, asked, options);
  const [ownObject] = indexesOf(table, (name, index) => namesMetadata(name) && kinds.holdsObjects(index));
  const isObjectAsked = asked === undefined || (named.length === 1 && named[0] === ownObject);
  const metadataObject = isObjectAsked ? ownObject : undefined;

  const taken = new Set([id, metadataObject, ...named].filter((index) => index !== undefined));
  const isWithin = (index: number | undefined): boolean =>
    index !== undefined && (taken.has(index) || isWithin(kinds.parentOf?.(index)));
  const url = chooseUrlColumn(table, options, new Set(indexesOf(table, (_, index) => isWithin(index))));

  const isFilled = (index: number) => table.rows.some(({ cells }) => cells[index]);
  const others = indexesOf(
    table,
    (name, index) => index !== url && !isWithin(index) && (name !== "" || isFilled(index)),
  );
  const all = others.filter((index) => kinds.parentOf?.(index) === undefined);
  const metadata = asked === "*" ? all : named.filter((index) => index !== metadataObject);
  const layout = { url, id, metadataObject, metadata };
  refuseTwins(table, metadata, options);
  if (table.names.length > 1) report(table, layout, asked === undefined ? others.filter(isFilled) : [], options);
  return layout;
}

function chooseIdColumn(table: Table, kinds: ColumnKinds, options: ListOptions): number | undefined {
  const { idColumn, spell } = options;
  if (idColumn !== undefined) return idColumn === NONE ? undefined : findColumn(table, idColumn, "idColumn", options);
  const ranks = table.names.map((name, index) =>
    rankAsId(name) < Infinity && !kinds.holdsObjects(index) ? rankAsId(name) : Infinity,
  );
  const best = Math.min(...ranks);
  if (best === Infinity) return undefined;
  const [first, twin] = indexesOf(table, (_, index) => ranks[index] === best);
  const areBothFilled = table.rows.some(({ cells }) => cells[first ?? 0] && cells[twin ?? -1]);
  if (first === undefined || twin === undefined || !areBothFilled) return first;
  const advice = `Give ${spell("idColumn")} the number of one, or ${NONE}.`;
  throw new ListError(`Columns ${first + 1} and ${twin + 1} are both headed ${labelOf(table, first)}. ${advice}`);
}

function findMetadataColumns(table: Table, asked: string, options: ListOptions): number[] {
  if (asked === NONE) return [];
  const names = table.names.some((name) => isSameName(name, asked)) ? [asked] : asked.split(",");
  return [...new Set(names.map((name) => findColumn(table, name, "metadataColumns", options)))];
}

/** One would overwrite the other in the metadata. */
function refuseTwins(table: Table, columns: number[], { spell }: ListOptions): void {
  for (const [first, twin] of Map.groupBy(columns, (index) => nameOf(table, index)).values()) {
    if (first === undefined || twin === undefined) continue;
    const advice = `Rename one, or leave it out of ${spell("metadataColumns")}.`;
    throw new ListError(`Columns ${first + 1} and ${twin + 1} are both ${labelOf(table, first)}. ${advice}`);
  }
}

function report(table: Table, layout: Layout, unused: number[], { onColumns, onNote, spell }: ListOptions): void {
  const { url, id, metadataObject } = layout;
  const metadata = metadataObject === undefined ? layout.metadata : [metadataObject];
  onColumns({
    url: nameOf(table, url),
    ...(id !== undefined && { id: nameOf(table, id) }),
    ...(metadata.length > 0 && { metadata: metadata.map((index) => nameOf(table, index)) }),
  });
  if (unused.length === 0) return;
  const options = id === undefined ? `${spell("idColumn")} or ${spell("metadataColumns")}` : spell("metadataColumns");
  const names = listed(unused.map((index) => labelOf(table, index)));
  onNote(`Left out ${unused.length === 1 ? "column" : "columns"} ${names}. To keep one, name it in ${options}.`);
}
