import { convert, type OnProgress } from "@longline/convert";
import { LonglineError, messageOf } from "@longline/core/light";
import { type ConversionInput, type ConversionResult, failureBecause } from "./result.ts";

/** One conversion, on whichever thread calls it. */
export async function runConversion(
  { source, options }: ConversionInput,
  onProgress?: OnProgress,
): Promise<ConversionResult> {
  try {
    return { conversion: await convert(source, options, onProgress) };
  } catch (error) {
    if (error instanceof LonglineError) return { failure: { code: error.code, message: error.message } };
    const cause = messageOf(error);
    const isOverLimit = error instanceof RangeError;
    return { failure: failureBecause(isOverLimit ? `it is too large or too deeply nested (${cause})` : cause) };
  }
}

/** The text in a result. Its strings may share memory here, but each is copied whole when it is sent. */
export function charsIn(value: unknown): number {
  if (typeof value === "string") return value.length;
  if (typeof value !== "object" || value === null) return 0;
  let chars = 0;
  for (const part of Object.values(value)) chars += charsIn(part);
  return chars;
}
