// Each exported type is `never` when the new declarations keep a promise of the old ones.

// biome-ignore lint/suspicious/noExplicitAny: only `any` matches every list of parameters
type AnyFunction = (...args: any) => unknown;

/** A function's overloads, up to four, as plain function types. Unlike a method's, their parameters are checked strictly. */
type Signatures<Fn> = Fn extends {
  (...args: infer A): infer AResult;
  (...args: infer B): infer BResult;
  (...args: infer C): infer CResult;
  (...args: infer D): infer DResult;
}
  ? ((...args: A) => AResult) | ((...args: B) => BResult) | ((...args: C) => CResult) | ((...args: D) => DResult)
  : never;

type Unmet<Wanted, Given> = Wanted extends unknown ? ([Given] extends [Wanted] ? never : Wanted) : never;

export type BrokenCalls<Old, New> = Unmet<Signatures<Old>, New>;

export type BrokenMethods<Old, New> = {
  [Name in keyof Old & keyof New]-?: [BrokenCalls<Old[Name], New[Name]>] extends [never] ? never : Name;
}[keyof Old & keyof New];

export type BrokenConstructor<Old, New> = Old extends new (
  ...args: infer Args
) => unknown
  ? Unmet<new (...args: Args) => unknown, New>
  : never;

/** For what the SDK gives to its caller. */
export type BrokenResult<Old, New> = [New] extends [Old] ? never : "is no longer assignable to the released type";

/** For a type that may be an option or a result. The methods that use it decide which way it may change. */
export type BrokenType<Old, New> = [Old] extends [New] ? never : BrokenResult<Old, New>;

/** Assignability cannot tell that an optional field or parameter is gone, so their paths are compared too. */
export type Removed<Old, New> = Exclude<Paths<Old>, Paths<New>>;

type Bytes = ArrayBuffer | Uint8Array | Blob | ReadableStream;
type Opaque = string | number | boolean | null | undefined | AbortSignal | Headers | Bytes;

/** Every parameter and field below a type, such as `.scrape(0).formats[]<json>.schema`. */
type Paths<T, At extends string = ""> = unknown extends T
  ? At
  : T extends Opaque
    ? At
    : T extends Promise<infer Value> | AsyncGenerator<infer Value>
      ? Paths<Value, At>
      : T extends readonly (infer Item)[]
        ? Paths<Item, `${At}[]`>
        : T extends AnyFunction
          ? At | (At extends `${string}.fetch` ? never : CallPaths<Signatures<T>, At>)
          : At | FieldPaths<T, T extends { type: infer Tag extends string } ? `${At}<${Tag}>` : At>;

type CallPaths<Fn, At extends string> = Fn extends (...args: infer Args) => infer Result
  ? Paths<Result, `${At}()`> | Values<{ [N in keyof Args & `${number}`]: Paths<Args[N], `${At}(${N})`> }>
  : never;

// An index signature is left out, as it would hide the named fields beside it.
type FieldPaths<T, At extends string> = Values<{
  [Name in keyof T as string extends Name ? never : Name & string]-?: Paths<T[Name], `${At}.${Name & string}`>;
}>;

type Values<T> = T[keyof T];
