import type { z } from "zod";
import type { Schema } from "./json-schema.ts";

/** What a route cannot say about itself. */
export interface Operation {
  summary: string;
  description?: string;
  /** Ends the id of an operation whose path would give it another's. */
  idSuffix?: string;
  /** The name of the body's schema among the components. */
  bodyName?: string;
  example?: object;
  /** For a body that is not JSON: plain text, or a form with a file and these options. */
  upload?: "text" | z.ZodType;
  /** For a route that reads its query without a schema. */
  query?: z.ZodType;
  takesIdempotencyKey?: boolean;
  /** For a route whose options are in its query, where a key must not be. */
  takesModelKeyHeader?: boolean;
  /** The JSON of each success, or the media type of one that is not JSON. */
  answers: Record<number, Schema | string>;
}

/** By tag, then by `METHOD path`. `/v*` stands for both of Firecrawl's versions. */
export type Catalogue = Record<string, Record<string, Operation>>;

export const does = (summary: string, answer: Schema | string, more: Partial<Operation> = {}): Operation => ({
  summary,
  answers: { 200: answer },
  ...more,
});

export const submits = (bodyName: string, example: object) => ({ bodyName, example, takesIdempotencyKey: true });
