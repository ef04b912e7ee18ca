import { problemWithMetadata } from "@longline/core";
import type { JobOptions } from "@longline/pipeline";
import { z } from "zod";
import { DestinationField, toDestination } from "../destinations/field.ts";
import { object } from "../http/json-schema.ts";
import { textUpTo } from "./fields.ts";
import { LIMITS } from "./limits.ts";

export const jobName = textUpTo(LIMITS.jobNameChars);

/** A URL's path could not name a series that is called "." or "..". */
export const seriesName = jobName.refine(
  (name) => !/^(\s*|\.\.?)$/.test(name),
  'must be the name of a series, such as "weekly"',
);

const metadata = z
  .unknown()
  .superRefine((value, context) => {
    const message = problemWithMetadata(value);
    if (message) context.addIssue({ code: "custom", message });
  })
  .meta(object({})) as z.ZodType<Record<string, unknown>>;

/** What a batch and a crawl take in every dialect. */
export const JobFields = z
  .object({ name: jobName, metadata, onlyChanged: seriesName, destination: DestinationField })
  .partial();

type Fields = z.output<typeof JobFields>;

export const JOB_FIELD_NAMES = Object.keys(JobFields.shape) as (keyof Fields)[];

export const toJobOptions = ({ name, metadata, onlyChanged, destination }: Fields): JobOptions => ({
  destination: destination === undefined ? undefined : toDestination(destination),
  name,
  metadata,
  onlyChanged,
});
