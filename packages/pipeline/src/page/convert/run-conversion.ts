import { type Conversion, type ConversionOptions, convert, type Source } from "@longline/convert";
import { type Failure, LonglineError, messageOf } from "@longline/core";

export interface ConversionInput {
  source: Source;
  options: ConversionOptions;
}

/** A failure is returned, because a thrown error loses its class and code between threads. */
export type ConversionResult = { conversion: Conversion } | { failure: Failure };

export const failureBecause = (cause: string): Failure => ({
  code: "extraction_failed",
  message: `The page could not be converted: ${cause}.`,
});

/** One conversion, on whichever thread calls it. */
export async function runConversion({ source, options }: ConversionInput): Promise<ConversionResult> {
  try {
    return { conversion: await convert(source, options) };
  } catch (error) {
    if (error instanceof LonglineError) return { failure: { code: error.code, message: error.message } };
    const cause = messageOf(error);
    const isOverLimit = error instanceof RangeError;
    return { failure: failureBecause(isOverLimit ? `it is too large or too deeply nested (${cause})` : cause) };
  }
}
