import { type Policy, PolicySchema } from "@longline/core";
import { z } from "zod";
import type { Deps } from "../deps.ts";
import type { GatewayContext } from "../http/context.ts";
import { ref, withData } from "../http/json-schema.ts";
import { createRoutes, describe, type Routes } from "../http/routing.ts";
import { readBody, readQuery, TeamQuery } from "./input.ts";

const PolicyChanges = z.strictObject(
  Object.fromEntries(Object.entries(PolicySchema.shape).map(([name, rule]) => [name, rule.nullable()])),
);

// The body of PUT gives this component.
const POLICY = withData(ref("Policy"));

/** The cluster's policy or, with `?teamId`, one team's. */
export function policyRoutes({ policies }: Deps): Routes {
  const ownerOf = (c: GatewayContext) => readQuery(c, TeamQuery).teamId ?? null;
  const answer = (c: GatewayContext, data: Policy) => c.json({ success: true, data });

  return createRoutes()
    .get(
      "/admin/policy",
      describe({
        tag: "Admin",
        summary: "Read the cluster's policy, or a team's",
        access: "admin",
        query: TeamQuery,
        answers: { 200: POLICY },
      }),
      async (c) => answer(c, await policies.read(ownerOf(c))),
    )
    .put(
      "/admin/policy",
      describe({
        tag: "Admin",
        summary: "Replace a policy",
        access: "admin",
        query: TeamQuery,
        body: { name: "Policy", schema: PolicySchema, example: { maxPages: 5000 } },
        answers: { 200: POLICY },
      }),
      async (c) => {
        const policy = await readBody(c, PolicySchema);
        return answer(c, await policies.change(ownerOf(c), () => policy));
      },
    )
    .patch(
      "/admin/policy",
      describe({
        tag: "Admin",
        summary: "Change a policy's rules. Null removes one",
        access: "admin",
        query: TeamQuery,
        body: { name: "PolicyChanges", schema: PolicyChanges, example: { maxPages: null } },
        answers: { 200: POLICY },
      }),
      async (c) => {
        const changes = await readBody(c, PolicyChanges);
        const merge = (old: Policy) =>
          Object.fromEntries(Object.entries({ ...old, ...changes }).filter(([, rule]) => rule !== null));
        return answer(c, await policies.change(ownerOf(c), merge));
      },
    );
}
