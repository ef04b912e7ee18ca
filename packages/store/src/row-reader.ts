import { getTableColumns, type InferSelectModel, type SQL, sql } from "drizzle-orm";
import { toSnakeCase } from "drizzle-orm/casing";
import type { PgTable } from "drizzle-orm/pg-core";

/** A table's columns, spelt once. On a hot path, building a wide `select` anew costs more than running it. */
export function rowReader<Table extends PgTable>(table: Table) {
  const columns = Object.entries(getTableColumns(table));
  const dates = columns.filter(([, column]) => column.dataType === "date").map(([name]) => name);
  return {
    columns: sql.raw(columns.map(([name, column]) => `${toSnakeCase(column.name)} as "${name}"`).join(", ")) as SQL,
    /** Changes the row in place. */
    revive<Row extends InferSelectModel<Table>>(row: Row): Row {
      const fields = row as Record<string, unknown>;
      for (const name of dates) fields[name] &&= new Date(fields[name] as string);
      return row;
    },
  };
}
