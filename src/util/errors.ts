/** A fault in the user's set-up. Its message is the whole story, so the command line prints no stack. */
export class SetupError extends Error {
  override readonly name = "SetupError";

  constructor(
    readonly reason: string,
    options?: ErrorOptions,
  ) {
    super(`eslint-plugin-tristate: ${reason}`, options);
  }
}

export function getMessage(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The result of some work that can be done without, or nothing if it throws. */
export function attempt<Value>(work: () => Value): Value | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}
