import { type Policy, PolicySchema } from "@longline/core";
import type { Policies } from "@longline/pipeline";
import { z } from "zod";
import type { GatewayContext, Route } from "../http/api.ts";
import { readBody, readQuery } from "./input.ts";

export const TeamQuery = z.strictObject({ teamId: z.guid("must be the id of a team").optional() });

const PolicyChanges = z.strictObject(
  Object.fromEntries(Object.entries(PolicySchema.shape).map(([name, rule]) => [name, rule.nullable()])),
);

/** The cluster's policy or, with `?teamId`, one team's. */
export function policyRoutes(policies: Policies): Route[] {
  const common = { path: "/admin/policy", query: TeamQuery };
  const ownerOf = (c: GatewayContext) => readQuery(c, TeamQuery).teamId ?? null;
  const answer = (c: GatewayContext, data: Policy) => c.json({ success: true, data });

  return [
    { ...common, method: "GET", handle: async (c) => answer(c, await policies.read(ownerOf(c))) },
    {
      ...common,
      method: "PUT",
      body: PolicySchema,
      async handle(c) {
        const policy = await readBody(c, PolicySchema);
        return answer(c, await policies.change(ownerOf(c), () => policy));
      },
    },
    {
      ...common,
      method: "PATCH",
      body: PolicyChanges,
      async handle(c) {
        const changes = await readBody(c, PolicyChanges);
        const merge = (old: Policy) =>
          Object.fromEntries(Object.entries({ ...old, ...changes }).filter(([, rule]) => rule !== null));
        return answer(c, await policies.change(ownerOf(c), merge));
      },
    },
  ];
}
