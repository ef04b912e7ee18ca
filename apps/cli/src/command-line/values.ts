import { messageOf } from "@longline/core";
import { usageError } from "../errors.ts";

// Each reads one value from the command line. `name` is what the user knows it as, such as "--limit".

export function wholeNumber(name: string, text: string, least = 0): number {
  if (/^\d{1,15}$/.test(text) && Number(text) >= least) return Number(text);
  throw usageError(`${name} must be a whole number from ${least}, and "${text}" is not.`);
}

export function decimal(name: string, text: string): number {
  if (/^(\d{1,15}|\d{0,15}\.\d{1,15})$/.test(text)) return Number(text);
  throw usageError(`${name} must be a number such as 2 or 0.5, and "${text}" is not.`);
}

export function oneOf<Choice extends string>(name: string, text: string, choices: readonly Choice[]): Choice {
  const choice = choices.find((known) => known === text);
  if (choice === undefined) throw usageError(`${name} must be one of ${choices.join(", ")}, and "${text}" is not.`);
  return choice;
}

/** Choices with commas between them. */
export const someOf = <Choice extends string>(name: string, text: string | undefined, choices: readonly Choice[]) =>
  text?.split(",").map((choice) => oneOf(name, choice.trim(), choices));

export function jsonObject(name: string, text: string): Record<string, unknown> {
  const problem = `${name} must be a JSON object, such as '{"team": "search"}'`;
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (error) {
    throw usageError(`${problem}: ${messageOf(error)}`);
  }
  if (typeof value !== "object" || value === null || Array.isArray(value)) throw usageError(`${problem}.`);
  return value as Record<string, unknown>;
}

/** The API's own default is two days, but whoever types a command expects the page as it is now. */
export const maxAgeMs = (seconds = "0") => Math.min(wholeNumber("--max-age", seconds) * 1000, Number.MAX_SAFE_INTEGER);

export const limitOf = (text: string | undefined) => (text === undefined ? undefined : wholeNumber("--limit", text, 1));
