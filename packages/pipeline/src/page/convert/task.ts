import { type Failure, LonglineError, messageOf } from "@longline/core";
import { type Extraction, type ExtractionOptions, extract, type Source } from "@longline/extract";

export interface Task {
  source: Source;
  options: ExtractionOptions;
}

/** A failure is returned, because a thrown error loses its class and code between threads. */
export type TaskResult = { extraction: Extraction } | { failure: Failure };

export const failureBecause = (cause: string): Failure => ({
  code: "extraction_failed",
  message: `The page could not be converted: ${cause}.`,
});

/** One conversion, on whichever thread calls it. */
export async function runTask({ source, options }: Task): Promise<TaskResult> {
  try {
    return { extraction: await extract(source, options) };
  } catch (error) {
    if (error instanceof LonglineError) return { failure: { code: error.code, message: error.message } };
    const cause = messageOf(error);
    const isOverLimit = error instanceof RangeError;
    return { failure: failureBecause(isOverLimit ? `it is too large or too deeply nested (${cause})` : cause) };
  }
}
