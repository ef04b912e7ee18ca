export const CUT_OFF = "ERR_ANSWER_CUT_OFF";
export const NO_ANSWER = "ERR_NO_ANSWER";
export const NOT_HTTP = "ERR_NOT_HTTP";
export const STRAY_BYTES = "ERR_STRAY_BYTES";

const fault = (code: string, message: string): Error => Object.assign(new Error(message), { code });

export const cutOff = () => fault(CUT_OFF, "it closed the connection before the answer was complete");
export const noAnswer = () => fault(NO_ANSWER, "it closed the connection without an answer");
export const notHttp = (reason: string) => fault(NOT_HTTP, reason);
export const strayBytes = () => fault(STRAY_BYTES, "it sent the rest of an earlier answer");
