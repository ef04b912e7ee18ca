export { ListError, quoted } from "./messages.ts";
export { readList } from "./read-list.ts";
export { type Columns, LIST_FORMATS, type ListOptions, type ListRow, type OptionName } from "./types.ts";
