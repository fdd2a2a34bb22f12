/** Text that is the same in both: where it starts in the generated code and in the component. */
export interface Copy {
  readonly generated: number;
  readonly original: number;
  readonly length: number;
}

/** The code of a fault that leaves the types of a component right, as a template in Pug does. */
export const UNSEEN = 1;
/** The code of one that leaves them in doubt. */
export const BROKEN = 2;

export interface Fault {
  readonly code: typeof UNSEEN | typeof BROKEN;
  readonly cause: string;
}

/** A component as TypeScript. */
export interface Generated {
  readonly text: string;
  readonly extension: string;
  readonly copies: readonly Copy[];
  readonly fault?: Fault | undefined;
}
