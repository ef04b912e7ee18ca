import { type Action, cleanText, type ScreenshotOptions } from "@longline/core";
import { z } from "zod";
import { flag, selector, text, whole } from "../input/fields.ts";
import { LIMITS } from "../input/limits.ts";

const PAPERS = ["A0", "A1", "A2", "A3", "A4", "A5", "A6", "Letter", "Legal", "Tabloid", "Ledger"] as const;

export const ScreenshotFields = z
  .object({
    fullPage: flag,
    quality: whole(1, 100),
    viewport: z.object({ width: whole(1, LIMITS.viewportWidth), height: whole(1, LIMITS.viewportHeight) }),
  })
  .partial();

export function toScreenshotOptions(fields: z.output<typeof ScreenshotFields>): ScreenshotOptions {
  const { fullPage = false, quality, viewport } = fields;
  return { fullPage, ...(quality && { quality }), ...(viewport && { viewport }) };
}

const longText = z
  .string()
  .max(LIMITS.scriptChars, { error: `must have at most ${LIMITS.scriptChars} characters`, abort: true })
  .refine((value) => value === cleanText(value), "must not hold a NUL or a lone surrogate");

const StepFields = z
  .object({
    milliseconds: whole(0, LIMITS.waitMs),
    selector: selector.refine((value) => value.trim() !== "", "must not be blank"),
    all: flag,
    text: longText,
    key: text,
    direction: z.enum(["up", "down"], { error: "must be up or down" }),
    script: longText,
    format: z.enum(PAPERS, { error: `must be one of ${PAPERS.join(", ")}` }),
    landscape: flag,
    scale: z.number({ error: "must be a number from 0.1 to 2" }).min(0.1).max(2),
    ...ScreenshotFields.shape,
  })
  .partial();

type FieldName = keyof typeof StepFields.shape;

const TYPES = [
  "wait",
  "click",
  "write",
  "press",
  "scroll",
  "screenshot",
  "scrape",
  "executeJavascript",
  "pdf",
] as const;

const FIELDS_OF: Record<(typeof TYPES)[number], { needs?: FieldName; takes: FieldName[] }> = {
  wait: { takes: ["milliseconds", "selector"] },
  click: { needs: "selector", takes: ["all"] },
  write: { needs: "text", takes: ["selector"] },
  press: { needs: "key", takes: [] },
  scroll: { takes: ["direction", "selector"] },
  screenshot: { takes: ["fullPage", "quality", "viewport"] },
  scrape: { takes: [] },
  executeJavascript: { needs: "script", takes: [] },
  pdf: { takes: ["format", "landscape", "scale"] },
};

const Step = z
  .object({
    // Firecrawl's MCP server calls the pdf action generatePDF.
    type: z
      .enum([...TYPES, "generatePDF"], { error: `must be one of ${TYPES.join(", ")}` })
      .transform((type) => (type === "generatePDF" ? "pdf" : type)),
    ...StepFields.shape,
  })
  .superRefine((step, context) => {
    const { needs } = FIELDS_OF[step.type];
    if (needs && step[needs] === undefined) context.addIssue({ code: "custom", path: [needs], message: "is required" });
    if (step.type === "wait" && (step.milliseconds === undefined) === (step.selector === undefined)) {
      context.addIssue("must have either milliseconds or selector");
    }
  })
  .meta({ component: "Action" });

type Step = z.output<typeof Step>;

export const waitMsOf = (steps: Step[]) =>
  steps.reduce((sum, { type, milliseconds = 0 }) => sum + (type === "wait" ? milliseconds : 0), 0);

export const ActionsField = z.preprocess(
  (value) => (Array.isArray(value) ? value.slice(0, LIMITS.actions + 1) : value),
  z
    .array(Step)
    .max(LIMITS.actions, `must have at most ${LIMITS.actions} items`)
    .refine((steps) => waitMsOf(steps) <= LIMITS.waitMs, `must wait for at most ${LIMITS.waitMs} ms in all`),
);

export function toActions(steps: Step[], warnings: string[]): Action[] {
  return steps.map((step, index) => {
    const { needs, takes } = FIELDS_OF[step.type];
    const used = ["type", needs, ...takes];
    for (const name of Object.keys(step).filter((given) => !used.includes(given))) {
      warnings.push(`actions.${index}.${name} was ignored, because the action ${step.type} takes none.`);
    }
    return toAction(step);
  });
}

/** The schema has already checked each type's required field, so the empty defaults only satisfy the compiler. */
function toAction(step: Step): Action {
  const { type, selector = "", milliseconds, text = "", key = "", script = "" } = step;
  switch (type) {
    case "wait":
      return milliseconds === undefined ? { type: "waitForSelector", selector } : { type, milliseconds };
    case "click":
      return { type, selector, ...(step.all && { all: true }) };
    case "write":
      return { type, text, ...(selector && { selector }) };
    case "press":
      return { type, key };
    case "scroll":
      return { type, direction: step.direction ?? "down", ...(selector && { selector }) };
    case "screenshot":
      return { type, ...toScreenshotOptions(step) };
    case "scrape":
      return { type };
    case "executeJavascript":
      return { type, script };
    case "pdf":
      return { type, format: step.format ?? "Letter", landscape: step.landscape ?? false, scale: step.scale ?? 1 };
  }
}
