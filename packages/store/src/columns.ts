import { customType, integer, timestamp } from "drizzle-orm/pg-core";

export const moment = () => timestamp({ withTimezone: true });
export const counter = () => integer().notNull().default(0);
export const bytea = customType<{ data: Buffer }>({ dataType: () => "bytea" });
