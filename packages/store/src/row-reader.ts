import { getTableColumns, type InferSelectModel, type SQL, sql } from "drizzle-orm";
import { toSnakeCase } from "drizzle-orm/casing";
import type { PgTable } from "drizzle-orm/pg-core";

/**
 * A table's select list, written once. For `jobs`, the builder takes about 0.1 ms of CPU to write it for each query.
 */
export function rowReader<Table extends PgTable>(table: Table) {
  const columns = Object.entries(getTableColumns(table));
  const dates = columns.filter(([, column]) => column.dataType === "date").map(([name]) => name);
  return {
    columns: sql.raw(columns.map(([name, column]) => `${toSnakeCase(column.name)} as "${name}"`).join(", ")) as SQL,
    /** Turns the row's times from text into Dates, in place. */
    revive<Row extends InferSelectModel<Table>>(row: Row): Row {
      const fields = row as Record<string, unknown>;
      for (const name of dates) fields[name] &&= new Date(fields[name] as string);
      return row;
    },
  };
}
