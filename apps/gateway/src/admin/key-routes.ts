import type { Deps } from "../deps.ts";
import { UNCACHED } from "../http/calls.ts";
import {
  boolean,
  integer,
  listOf,
  named,
  noted,
  object,
  orNull,
  string,
  time,
  uuid,
  withData,
} from "../http/json-schema.ts";
import { createRoutes, describe, type Routes } from "../http/routing.ts";
import { flag } from "../input/fields.ts";
import { idInPath, label, rate, readBody, readQuery, TeamQuery } from "./input.ts";

const NewKey = TeamQuery.extend({ name: label, admin: flag.default(false), rateLimitRpm: rate.default(null) });

const KEY = named(
  "Key",
  object(
    { id: uuid, teamId: uuid, name: string, prefix: string, admin: boolean, rateLimitRpm: orNull(integer) },
    { createdAt: time, revokedAt: orNull(time), key: noted(string, "Shown only on creation") },
  ),
);

/** With no `teamId`, a new key joins the caller's team, and the list covers all teams. */
export function keyRoutes({ teams }: Deps): Routes {
  return createRoutes()
    .get(
      "/admin/keys",
      describe({
        tag: "Admin",
        summary: "List the keys, revoked ones included",
        access: "admin",
        query: TeamQuery,
        answers: { 200: withData(listOf(KEY)) },
      }),
      async (c) => c.json({ success: true, data: await teams.keys(readQuery(c, TeamQuery).teamId ?? null) }),
    )
    .post(
      "/admin/keys",
      describe({
        tag: "Admin",
        summary: "Create a key",
        access: "admin",
        body: { name: "NewKey", schema: NewKey, example: { name: "indexer" } },
        answers: { 201: withData(KEY) },
      }),
      async (c) => {
        const { teamId = c.var.teamId, ...fields } = await readBody(c, NewKey);
        return c.json({ success: true, data: await teams.createKey({ ...fields, teamId }) }, 201, UNCACHED);
      },
    )
    .delete(
      "/admin/keys/:id",
      describe({
        tag: "Admin",
        summary: "Revoke a key",
        access: "admin",
        answers: { 200: withData(KEY) },
      }),
      async (c) => c.json({ success: true, data: await teams.revokeKey(idInPath(c, "key")) }),
    );
}
