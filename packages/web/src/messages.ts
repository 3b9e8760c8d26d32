// What passes between the page and its worker.

/** A problem with the files that it may name. */
export interface Draft {
  readonly name: string;
  readonly text: string;
  readonly files: ReadonlyMap<string, Uint8Array>;
}

export interface Summary {
  readonly converged: boolean;
  readonly reason?: string;
  readonly notes: readonly string[];
  readonly table: string;
  readonly figures: readonly string[];
}

/** The part of JSON Schema that problem files use. */
export interface Schema {
  readonly description?: string;
  readonly properties?: Readonly<Record<string, Schema>>;
  readonly enum?: readonly (string | number)[];
  readonly anyOf?: readonly Schema[];
}

/** The worker's methods. `draw` and `write` are of the last problem that was solved. */
export interface Service {
  /** That of each kind. */
  schemas(): Record<string, Schema>;
  decode(name: string, bytes: Uint8Array): string;
  /** Checks a problem, and gives its equation as HTML. */
  state(draft: Draft): string;
  solve(draft: Draft): Summary;
  draw(figure: number): Promise<string>;
  write(extension: string): Promise<string>;
}

export interface Call {
  readonly id: number;
  readonly method: keyof Service;
  readonly input: unknown[];
}

export type Reply =
  | { readonly stage: string; readonly fraction?: number }
  | { readonly id: number; readonly value: unknown }
  | { readonly id: number; readonly fault: string };
