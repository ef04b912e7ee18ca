import { cleanDeep } from "@longline/core";
import type { JobOptions } from "@longline/pipeline";
import { z } from "zod";
import { object } from "../http/json-schema.ts";
import { textUpTo } from "./fields.ts";
import { LIMITS } from "./limits.ts";
import { isObject } from "./parse-input.ts";

export const jobName = textUpTo(LIMITS.jobNameChars);

/** A URL's path could not name a series that is called "." or "..". */
export const seriesName = jobName.refine(
  (name) => !/^(\s*|\.\.?)$/.test(name),
  'must be the name of a series, such as "weekly"',
);

/** What is wrong with a caller's own metadata, if anything. */
export function problemWithMetadata(value: unknown): string | undefined {
  if (!isObject(value)) return "must be an object";
  const json = JSON.stringify(value);
  if (Buffer.byteLength(json) > LIMITS.metadataBytes) return `must have at most ${LIMITS.metadataBytes} bytes as JSON`;
  const isStorable = !json.includes("\\u") || json === JSON.stringify(cleanDeep(value));
  return isStorable ? undefined : "must not hold a NUL or a lone surrogate";
}

const metadata = z
  .unknown()
  .superRefine((value, context) => {
    const message = problemWithMetadata(value);
    if (message) context.addIssue({ code: "custom", message });
  })
  .meta(object({})) as z.ZodType<Record<string, unknown>>;

/** What a batch and a crawl take in every dialect. */
export const JobFields = z.object({ name: jobName, metadata, onlyChanged: seriesName }).partial();

type Fields = z.output<typeof JobFields>;

export const JOB_FIELD_NAMES = Object.keys(JobFields.shape) as (keyof Fields)[];

export const toJobOptions = ({ name, metadata, onlyChanged }: Fields): JobOptions => ({ name, metadata, onlyChanged });
