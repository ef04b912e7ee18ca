import { BUCKET_KEY_FIELDS } from "@longline/core";
import { z } from "zod";
import type { Deps } from "../deps.ts";
import { findJob, warningOf } from "../http/calls.ts";
import { listOf, object, string, withData } from "../http/json-schema.ts";
import { createRoutes, describe, type Routes } from "../http/routing.ts";
import { readSmallBody } from "../input/json-body.ts";
import { parseInput } from "../input/parse-input.ts";
import { DESTINATION_FORMAT, DESTINATION_STATUS } from "./answers.ts";

const NewKeys = z.object(BUCKET_KEY_FIELDS).partial();

const OF_JOB = { tag: "Reader", access: "ownJob", answers: { 200: withData(DESTINATION_STATUS) } } as const;

export function destinationRoutes({ jobs, destinations }: Deps): Routes {
  return createRoutes()
    .get(
      "/v1/destinations",
      describe({
        tag: "Reader",
        summary: "List the operator's destinations that the team may name",
        access: "teamSettings",
        answers: { 200: withData(listOf(object({ name: string, format: DESTINATION_FORMAT }))) },
      }),
      (c) => c.json({ success: true, data: destinations.offeredTo(c.var.teamId) }),
    )
    .patch(
      "/v1/jobs/:id/destination",
      describe({
        ...OF_JOB,
        summary: "Give a job's destination new keys, and try it again",
        body: { name: "DestinationKeys", schema: NewKeys, example: { accessKeyId: "id", secretAccessKey: "secret" } },
      }),
      async (c) => {
        const job = await findJob(jobs, c);
        const warnings: string[] = [];
        const keys = await readSmallBody(c.req.raw, async ({ value }) => parseInput(NewKeys, value, warnings));
        const data = await destinations.resume(job, keys, (message) => warnings.push(message));
        return c.json({ success: true, data, warning: warningOf(warnings) });
      },
    )
    .delete(
      "/v1/jobs/:id/destination",
      describe({ ...OF_JOB, summary: "Give up a job's destination, and erase its keys" }),
      async (c) => c.json({ success: true, data: await destinations.abandon(await findJob(jobs, c)) }),
    );
}
