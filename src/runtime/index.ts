/** `null` is "unknown". */
export type Tristate = boolean | null;

function show(value: unknown): string {
  const isJson = ["object", "string"].includes(typeof value);
  try {
    return isJson ? JSON.stringify(value) : String(value);
  } catch {
    // It is circular, or holds a bigint.
    return Object.prototype.toString.call(value);
  }
}

function reject(expected: string, value: unknown): never {
  throw new TypeError(`Expected ${expected}, but got ${show(value)}`);
}

export function isTristate(value: unknown): value is Tristate {
  return typeof value === "boolean" || value === null;
}

export function assertTristate(value: unknown): asserts value is Tristate {
  if (!isTristate(value)) reject("true, false or null", value);
}

function checked(value: unknown): Tristate {
  assertTristate(value);
  return value;
}

function decide(decisive: boolean, values: readonly Tristate[]): Tristate {
  if (values.map(checked).includes(decisive)) return decisive;
  return values.includes(null) ? null : !decisive;
}

/** `false` if any value is, else `null` if any is, else `true`. */
export function and(...values: readonly Tristate[]): Tristate {
  return decide(false, values);
}

/** `true` if any value is, else `null` if any is, else `false`. */
export function or(...values: readonly Tristate[]): Tristate {
  return decide(true, values);
}

/** The opposite of an unknown is unknown. */
export function not(value: Tristate): Tristate {
  return checked(value) === null ? null : value === false;
}

/** Calls the function for the value's state. */
export function match<IfTrue, IfFalse = IfTrue, IfNull = IfTrue>(
  value: Tristate,
  cases: { true: () => IfTrue; false: () => IfFalse; null: () => IfNull },
): IfTrue | IfFalse | IfNull {
  return cases[String(checked(value)) as keyof typeof cases]();
}

/**
 * A box for a tri-state.
 * @tristate value
 */
export class OptionalBool {
  /** Checked on every write. */
  declare value: Tristate;

  constructor(value: Tristate = null) {
    let held = checked(value);
    // An own property, so that consoles, deep equality and `structuredClone` all see it.
    Object.defineProperty(this, "value", {
      enumerable: true,
      get: () => held,
      set(next: unknown) {
        held = checked(next);
      },
    });
  }

  equals(other: OptionalBool | Tristate): boolean {
    return this.value === checked(other instanceof OptionalBool ? other.value : other);
  }

  toString(): string {
    return String(this.value);
  }

  toJSON(): Tristate {
    return this.value;
  }

  [Symbol.toPrimitive](hint: string): Tristate | string {
    if (hint === "number")
      reject("a value with an order or a number", `OptionalBool(${this.toString()})`);
    return hint === "string" ? this.toString() : this.value;
  }

  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return this.toString();
  }
}

export type Literal = bigint | boolean | number | string | symbol | null | undefined;

/** A literal union that can be checked at run time. */
export interface Literals<Values extends readonly Literal[]> {
  readonly values: Values;
  readonly has: (value: unknown) => value is Values[number];
  /** The value itself, or a `TypeError` if it is not one of them. */
  readonly parse: (value: unknown) => Values[number];
}

export function literals<const Values extends readonly Literal[]>(
  ...values: Values
): Literals<Values> {
  const has = (value: unknown): value is Values[number] => values.includes(value as Literal);
  return {
    values: Object.freeze(values),
    has,
    parse: (value) => (has(value) ? value : reject(`one of ${values.map(show).join(", ")}`, value)),
  };
}
