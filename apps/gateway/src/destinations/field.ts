import {
  BUCKET_KEY_FIELDS,
  type DestinationRequest,
  isDestinationName,
  LOCATION_FIELDS,
  locationOf,
} from "@longline/core";
import { z } from "zod";
import { isObject } from "../input/parse-input.ts";

const NEITHER = "must be an object with a url and keys, or the name of a destination that the operator has set up";

const OwnBucket = z.object({ ...LOCATION_FIELDS, ...BUCKET_KEY_FIELDS });

/** A union's own message would not say which of a bucket's fields is wrong. */
function explain(issue: z.core.$ZodRawIssue): string {
  if (issue.code !== "invalid_union" || !isObject(issue.input)) return NEITHER;
  const [, ofBucket = []] = issue.errors;
  return ofBucket.map(({ path, message }) => `${path.join(".")} ${message}`).join("; ");
}

/** Both keys are required, so that no request is ever made with the server's own cloud identity. */
export const DestinationField = z
  .union([z.string().refine(isDestinationName, NEITHER), OwnBucket], { error: explain })
  .meta({ component: "Destination" });

export function toDestination(given: z.output<typeof DestinationField>): DestinationRequest {
  if (typeof given === "string") return given;
  const { accessKeyId, secretAccessKey, sessionToken } = given;
  return { ...locationOf(given), keys: { accessKeyId, secretAccessKey, sessionToken } };
}
