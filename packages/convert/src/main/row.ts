/** Takes a block's features in order. Their names are recorded only for training and for the test of the model. */
export class Row {
  readonly values: Float32Array;
  readonly names: string[] | undefined;
  at = 0;

  constructor(values: Float32Array, names?: string[]) {
    this.values = values;
    this.names = names;
  }

  put(name: string, value: number): void {
    if (this.names) this.names.push(name);
    this.values[this.at++] = value;
  }

  /** Puts, for each name in turn, how many of two sets have the next bit. */
  bits(names: readonly string[], first: number, second = 0): void {
    const { values, at } = this;
    const { length } = names;
    if (this.names) this.names.push(...names);
    for (let bit = 0; bit < length; bit++) values[at + bit] = ((first >> bit) & 1) + ((second >> bit) & 1);
    this.at = at + length;
  }

  flag(name: string, value: unknown): void {
    this.put(name, value ? 1 : 0);
  }
}

/** `["a", "b"]` under the prefix `in` gives `{ a: "in.a", b: "in.b" }`, so that no name is built for each block. */
export function prefixed<Name extends string>(prefix: string, names: readonly Name[]): Record<Name, string> {
  return Object.fromEntries(names.map((name) => [name, `${prefix}.${name}`])) as Record<Name, string>;
}
