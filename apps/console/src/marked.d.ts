// The gateway serves the package's own module under this name.
export * from "marked";
