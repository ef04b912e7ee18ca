export { checkSchema } from "./check.ts";
export { normaliseSchema } from "./shorthand.ts";
