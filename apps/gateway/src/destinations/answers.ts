import { DESTINATION_FORMATS, DESTINATION_STATUSES } from "@longline/core";
import { among, integer, named, object, string } from "../http/json-schema.ts";

export const DESTINATION_FORMAT = among(...DESTINATION_FORMATS);

export const DESTINATION_STATUS = named(
  "DestinationStatus",
  object(
    { url: string, format: DESTINATION_FORMAT, status: among(...DESTINATION_STATUSES), parts: integer, rows: integer },
    { manifest: string, error: string },
  ),
);
