import { describe, expect, it } from "vitest";
import { z } from "zod";
import { ref, string } from "../http/json-schema.ts";
import { createRequestSchemas } from "./requests.ts";

function componentsOf(shape, includes = undefined) {
  const requests = createRequestSchemas();
  requests.body({ name: "Body", schema: z.object(shape), includes });
  return requests.components;
}

describe("a request's JSON Schema", () => {
  it.each(["webhook", "formats", "urls", "agent", "component", "hidden"])("gives the name %s no meaning", (name) => {
    expect(componentsOf({ [name]: z.string().optional() })).toEqual({
      Body: { type: "object", properties: { [name]: string } },
    });
  });

  it("follows a field's meta at any depth", () => {
    const Link = z
      .object({ href: z.string(), secret: z.string().meta({ hidden: true }).optional() })
      .meta({ component: "Link", shorthand: string, description: "A link" });
    const { Body, ...others } = componentsOf({
      links: z.record(z.string(), z.union([z.number(), z.array(Link)])),
      home: Link.optional().meta({ nullable: true }),
    });
    expect(Body.properties.links.additionalProperties.anyOf[1].items).toEqual(ref("Link"));
    expect(Body.properties.home).toEqual({ anyOf: [ref("Link"), { type: "null" }] });
    expect(others).toEqual({
      Link: {
        anyOf: [string, { type: "object", properties: { href: string }, required: ["href"] }],
        description: "A link",
      },
    });
  });

  it("refers to the component that a body includes, and does not repeat its fields", () => {
    const Paging = z.object({ cursor: z.string().optional() }).meta({ component: "Paging" });
    expect(componentsOf({ name: z.string(), ...Paging.shape }, Paging)).toEqual({
      Body: { allOf: [{ type: "object", properties: { name: string }, required: ["name"] }, ref("Paging")] },
      Paging: { type: "object", properties: { cursor: string } },
    });
  });
});
