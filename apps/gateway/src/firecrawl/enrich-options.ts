import { type ChangeOptions, type EnrichOptions, type ModelOptions, needsModel } from "@longline/core";
import { z } from "zod";
import { flag, list, text, whole } from "../input/fields.ts";
import { invalidInput } from "../input/invalid-input.ts";
import { LIMITS } from "../input/limits.ts";
import {
  chooseModel,
  JsonFields,
  jsonSchema,
  OwnModelFields,
  prompt,
  type ServerModel,
  stylePrompt,
  toJsonRequest,
  warnOfOwnFields,
} from "../input/model-fields.ts";

const JSON_OPTIONS = ["schema", "prompt", "systemPrompt"] as const;

/** The formats that are made of a page's Markdown, and the options that each takes. */
const OPTIONS_OF: Record<string, readonly string[]> = {
  json: JSON_OPTIONS,
  extract: JSON_OPTIONS,
  "llm-extract": JSON_OPTIONS,
  summary: [],
  question: ["question"],
  query: ["prompt", "mode"],
  highlights: ["query"],
  changeTracking: [...JSON_OPTIONS, "modes", "tag"],
};
export const ENRICHED_FORMATS = Object.keys(OPTIONS_OF);

const ChangeFields = z
  .object({
    ...JsonFields.shape,
    modes: list(z.enum(["git-diff", "json"], { error: "must be git-diff or json" })),
    tag: text,
  })
  .partial();

/** The options in a format's own object. */
export const EnrichedFormatFields = z
  .object({
    ...ChangeFields.shape,
    question: prompt,
    query: prompt,
    mode: z.enum(["freeform", "directQuote"], { error: "must be freeform or directQuote" }),
    checkPromptInjection: flag.meta({ hidden: true }),
  })
  .partial();

/** The same options at the top level, where Firecrawl's v1 and fastCRW put them. */
export const EnrichFields = z
  .object({
    jsonOptions: JsonFields,
    extract: JsonFields,
    jsonSchema,
    summaryPrompt: stylePrompt,
    maxContentChars: whole(1, LIMITS.contentChars),
    changeTrackingOptions: ChangeFields,
    ...OwnModelFields.shape,
  })
  .partial();

type Format = z.output<typeof EnrichedFormatFields> & { type: string };
type Fields = z.output<typeof EnrichFields> & {
  formats?: Format[] | undefined;
  zeroDataRetention?: boolean | undefined;
};

export interface ModelAccess {
  server: ServerModel;
  /** What else in the request needs a model, if anything does. */
  neededBy?: string | undefined;
}

export function toEnrichOptions(fields: Fields, { server, neededBy }: ModelAccess, warnings: string[]): EnrichOptions {
  const llm = modelOptionsOf(fields, warnings);
  const changes = changeOptionsOf(fields, warnings);
  warnOfStrayOptions(fields.formats ?? [], warnings);

  const names = { json: llm.json, summary: llm.summary, question: llm.question, highlights: llm.highlights };
  const format = Object.entries(names).find(([, asked]) => asked)?.[0] ?? "changeTracking, in its json mode,";
  const what = needsModel({ llm, changes }) ? `The format ${format}` : neededBy;
  if (what) return { llm: { ...llm, own: chooseModel(fields, server, what, warnings) }, ...(changes && { changes }) };

  const because = "nothing in the request needs a model";
  warnOfOwnFields(fields, because, warnings);
  if (fields.maxContentChars) warnings.push(`maxContentChars was ignored, because ${because}.`);
  return changes ? { changes } : {};
}

/** The first format of one of these types. Each fills one field of the document, so a second has nowhere to go. */
function pick({ formats = [] }: Fields, types: string[], warnings: string[]): Format | undefined {
  const [first, ...others] = formats.filter(({ type }) => types.includes(type));
  for (const { type } of others.filter((other) => Object.keys(other).length > 1)) {
    warnings.push(`The options of a second ${type} format were ignored.`);
  }
  return first;
}

function modelOptionsOf(fields: Fields, warnings: string[]): ModelOptions {
  const summary = pick(fields, ["summary"], warnings);
  if (fields.summaryPrompt && !summary) warnings.push("summaryPrompt was ignored, because formats lacks summary.");
  const asking = pick(fields, ["question", "query"], warnings);
  const highlighting = pick(fields, ["highlights"], warnings);
  const needed = (format: Format, name: "question" | "prompt" | "query") => {
    if (format[name]) return format[name];
    throw invalidInput([{ path: ["formats"], message: `the format ${format.type} needs a ${name}` }]);
  };
  const question = asking && needed(asking, asking.type === "query" ? "prompt" : "question");
  return {
    json: jsonOptionsOf(fields, warnings),
    summary: summary && { style: fields.summaryPrompt },
    question,
    ...(asking?.type === "query" && asking.mode === "directQuote" && { quotesAnswer: true }),
    highlights: highlighting && needed(highlighting, "query"),
    maxContentChars: fields.maxContentChars,
  };
}

/** Giving the json format's options asks for that format, even if `formats` lacks it. */
function jsonOptionsOf(fields: Fields, warnings: string[]): ModelOptions["json"] {
  const format = pick(fields, ["json", "extract", "llm-extract"], warnings);
  const places = {
    formats: format,
    jsonOptions: fields.jsonOptions,
    jsonSchema: { schema: fields.jsonSchema },
    extract: fields.extract,
  };
  const first = <Name extends (typeof JSON_OPTIONS)[number]>(name: Name) => {
    const given = Object.entries<z.output<typeof JsonFields> | undefined>(places).filter(([, place]) => place?.[name]);
    const [chosen, ...others] = given;
    for (const [where, place] of others) {
      if (JSON.stringify(place?.[name]) === JSON.stringify(chosen?.[1]?.[name])) continue;
      warnings.push(`The ${name} in ${where} was ignored, because ${chosen?.[0]} also gives one.`);
    }
    return chosen?.[1]?.[name];
  };
  const request = { schema: first("schema"), prompt: first("prompt"), systemPrompt: first("systemPrompt") };
  if (!format && !request.schema && !request.prompt) return undefined;
  if (!request.schema && !request.prompt) {
    throw invalidInput([{ path: ["formats"], message: `the format ${format?.type} needs a schema, a prompt or both` }]);
  }
  const alsoAsExtract = format ? fields.formats?.some(({ type }) => type === "extract") : fields.extract !== undefined;
  return { ...request, ...(alsoAsExtract && { alsoAsExtract }) };
}

function changeOptionsOf(fields: Fields, warnings: string[]): ChangeOptions | undefined {
  const format = pick(fields, ["changeTracking"], warnings);
  if (!format) {
    if (fields.changeTrackingOptions)
      warnings.push("changeTrackingOptions was ignored, because formats lacks changeTracking.");
    return undefined;
  }
  if (fields.zeroDataRetention) {
    throw invalidInput([
      { path: ["zeroDataRetention"], message: "rules out changeTracking, which keeps each page to compare with" },
    ]);
  }
  const { modes = [], tag, ...json } = { ...fields.changeTrackingOptions, ...format };
  const isDescribed = Boolean(json.schema || json.prompt);
  // With no modes, a schema or a prompt implies the json mode.
  const comparesFields = modes.length > 0 ? modes.includes("json") : isDescribed;
  if (isDescribed && !comparesFields)
    warnings.push("changeTracking's schema and prompt were ignored, because modes lacks json.");
  return {
    tag,
    gitDiff: modes.includes("git-diff"),
    fields: comparesFields ? toJsonRequest(json, ["formats", "changeTracking"]) : undefined,
  };
}

function warnOfStrayOptions(formats: Format[], warnings: string[]): void {
  for (const format of formats) {
    for (const name of Object.keys(EnrichedFormatFields.shape) as (keyof Format)[]) {
      if (!format[name] || OPTIONS_OF[format.type]?.includes(name)) continue;
      warnings.push(`${name} was ignored, because the format ${format.type} takes none.`);
    }
  }
}
