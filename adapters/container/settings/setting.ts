/** Turns a setting's text into its value, or throws a message that completes "GATEHOUSE_NAME …". */
export type Parser<T> = (text: string) => T;

export interface Setting<T> {
  /** For docs/reference/settings.md. */
  readonly doc: string;
  /** As the docs show it. */
  readonly fallback: string | undefined;
  /** Its value is never shown in a message, and may come from a file named by `…_FILE`. */
  readonly isSecret: boolean;
  read(text: string | undefined): T;
}

export function setting<T>(parse: Parser<T>, fallback: string, doc: string): Setting<T> {
  return { doc, fallback, isSecret: false, read: (text) => parse(text ?? fallback) };
}

export function optional<T>(parse: Parser<T>, doc: string): Setting<T | undefined> {
  return { doc, fallback: undefined, isSecret: false, read: (text) => (text === undefined ? text : parse(text)) };
}

export function secret<T>(definition: Setting<T>): Setting<T> {
  return { ...definition, isSecret: true };
}

export type ValuesOf<Definitions> = {
  readonly [Name in keyof Definitions]: Definitions[Name] extends Setting<infer T> ? T : never;
};

/** `sessionIdle` is read from `GATEHOUSE_SESSION_IDLE`. */
export function variableOf(name: string): string {
  return `GATEHOUSE_${name.replace(/[A-Z]/g, '_$&').toUpperCase()}`;
}
