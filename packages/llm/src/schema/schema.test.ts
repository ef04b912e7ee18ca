import { execFileSync } from "node:child_process";
import { describe, expect, it } from "vitest";
import { z } from "zod";
import { createFitter } from "./fit.ts";
import { checkSchema, normaliseSchema } from "./index.ts";
import { relax } from "./rewrite.ts";

const problems = (schema, value) => createFitter(schema).fit(value);
const object = (properties, rest) => ({ type: "object", properties, ...rest });

it("loads neither Ajv nor a provider until a schema is checked", () => {
  const script = `
    const loaded = [];
    require("node:module").registerHooks({ load: (url, context, next) => (loaded.push(url), next(url, context)) });
    const count = () => loaded.filter((url) => /node_modules.(ajv|@ai-sdk)/.test(url)).length;
    require("../index.ts");
    const { checkSchema } = require("./index.ts");
    console.log(JSON.stringify([count(), checkSchema({}), count() > 0]));`;
  const printed = execFileSync(process.execPath, ["--input-type=commonjs", "-e", script], { cwd: import.meta.dirname });
  expect(JSON.parse(printed)).toEqual([0, null, true]);
});

describe("a schema", () => {
  const shape = z.object({
    id: z.uuid(),
    email: z.email(),
    price: z.number().positive().multipleOf(0.01),
    pair: z.tuple([z.string(), z.number()]),
    note: z.string().nullable(),
    get child() {
      return shape.optional();
    },
  });
  const good = {
    id: "0b0e3c9e-1d2f-4a5b-8c7d-9e0f1a2b3c4d",
    email: "a@b.test",
    price: 19.99,
    pair: ["a", 1],
    note: null,
  };

  it.each(["draft-4", "draft-7", "draft-2020-12", "openapi-3.0"])("is enforced as zod writes it for %s", (target) => {
    const schema = z.toJSONSchema(shape, { target });
    expect(normaliseSchema(schema)).toBe(schema);
    expect(checkSchema(schema)).toBeNull();
    expect(problems(schema, { ...good, child: { ...good } })).toEqual([]);
    for (const bad of [{ email: "a..b@c.test" }, { price: 0 }, { pair: ["a", true] }, { id: "x" }, { child: {} }]) {
      expect(problems(schema, { ...good, ...bad })).not.toEqual([]);
    }
  });

  it.each([
    [[], "JSON object"],
    [{ type: "objekt" }, "schema/type"],
    [object({}, { required: "a" }), "required must be array"],
    [{ $ref: "https://schemas.test/a.json" }, "none is fetched"],
    [{ $ref: "#" }, "cannot be used"],
    [{ pattern: "(" }, "regular expression"],
    [{ description: "x".repeat(100_000) }, "longer than"],
    [JSON.parse(`${'{"not":'.repeat(70)}{}${"}".repeat(70)}`), "levels deep"],
  ])("is refused with its reason (%#)", (schema, reason) => {
    expect(checkSchema(schema)).toContain(reason);
  });

  it("is refused when its references multiply without end", () => {
    const level = (_, at) => [`d${at}`, at === 60 ? {} : { allOf: Array(2).fill({ $ref: `#/$defs/d${at + 1}` }) }];
    expect(checkSchema({ $ref: "#/$defs/d0", $defs: Object.fromEntries(Array.from({ length: 61 }, level)) })).toContain(
      "does not end",
    );
  });

  it("cannot hang on a pattern", () => {
    expect(problems({ pattern: "^(a+)+$" }, `${"a".repeat(80)}!`)).toHaveLength(1);
    expect(() => problems({ pattern: "^(?=a)(a+)+$" }, `${"a".repeat(80)}!`)).toThrow("does not end");
  });

  it("may have unknown keywords and formats, and is checked at once in spite of $async", () => {
    const schema = { $async: true, "x-order": 1, ...object({ a: { type: "string", format: "colour" } }) };
    expect(problems(schema, { a: "red" })).toEqual([]);
    expect(problems(schema, { a: 1 })).toEqual(["/a must be string"]);
  });

  it("shares nothing with another of the same $id", () => {
    expect(problems({ $id: "https://schemas.test/a", type: "string" }, "x")).toEqual([]);
    expect(problems({ $id: "https://schemas.test/a", type: "number" }, 1)).toEqual([]);
    expect(checkSchema({ $ref: "https://schemas.test/a" })).toContain("none is fetched");
  });

  it("drops only the nulls that it does not allow", () => {
    const item = object({ a: { type: "string" }, b: { enum: ["x"], nullable: true } });
    const value = { list: [{ a: null, b: null }] };
    expect(problems(object({ list: { items: { $ref: "#/$defs/item" } } }, { $defs: { item } }), value)).toEqual([]);
    expect(value).toEqual({ list: [{ b: null }] });
    expect(problems({ ...item, required: ["a", "constructor"] }, { a: null })).toHaveLength(2);
  });

  it("requires nothing once relaxed, and keeps fields that are named like keywords", () => {
    const relaxed = relax(
      object(
        { required: { type: "boolean" }, list: { minItems: 1, items: { required: ["a"] } } },
        { required: ["list"] },
      ),
    );
    expect(relaxed).toEqual(object({ required: { type: "boolean" }, list: { items: {} } }));
  });
});

describe("shorthand", () => {
  it("becomes a schema whose fields may be missing or null", () => {
    const list = { type: ["array", "null"], items: { type: "string" } };
    const text = { type: ["string", "null"] };
    const given = {
      price: "number",
      tags: "string[]",
      more: ["string"],
      seller: { name: "string" },
      type: "string",
      sku: "The code",
    };
    expect(normaliseSchema(given)).toEqual(
      object({
        price: { type: ["number", "null"] },
        tags: list,
        more: list,
        seller: { type: ["object", "null"], properties: { name: text } },
        type: text,
        sku: { description: "The code" },
      }),
    );
  });

  it.each([
    { type: "string", title: "string" },
    { title: "string", description: "string" },
    { items: [{ name: "string" }], required: "boolean" },
    { properties: [{ address: "string" }] },
    { properties: { colour: "string" } },
    { type: "string", tags: ["string"] },
    { price: { type: "number", description: "In euros" } },
  ])("is seen in %j", (given) => {
    const schema = normaliseSchema(given);
    expect(Object.keys(schema.properties)).toEqual(Object.keys(given));
    expect(checkSchema(schema)).toBeNull();
  });

  it.each([
    {},
    { type: "object" },
    { type: "string", description: "The title" },
    { type: "array", items: { type: "string" } },
    { type: "array", title: "Array", items: { type: "string" } },
    { properties: { a: { type: "string" } }, required: ["a"] },
    { anyOf: [{ type: "string" }] },
    { type: "objekt", properties: { a: { type: "string" } } },
  ])("is not seen in %j", (given) => {
    expect(normaliseSchema(given)).toBe(given);
  });
});
