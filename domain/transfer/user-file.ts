export const USER_COLUMNS = ['username', 'name', 'email', 'password', 'password_hash', 'enabled', 'groups'] as const;

export type UserColumn = (typeof USER_COLUMNS)[number];

/** Its message never repeats a cell: in a row that has slipped, any cell may be the password. */
export interface RowProblem {
  readonly line: number;
  /** Null when the row as a whole is at fault. */
  readonly column: UserColumn | null;
  readonly message: string;
}

export interface UserRow {
  readonly line: number;
  /** Blank cells are left out. `password_hash` is a usable hash. */
  readonly cells: Readonly<Partial<Record<UserColumn, string>>>;
  /** What the reader could not make sense of. */
  readonly problem?: RowProblem;
}

export interface UserFile {
  readonly format: 'csv' | 'htpasswd';
  readonly encoding: string;
  readonly rows: readonly UserRow[];
  readonly notes: readonly string[];
}

export interface ReadOptions {
  /** Left out, it is worked out from the bytes. */
  readonly encoding?: string | undefined;
  readonly maxRows: number;
}

export interface UserFileReader {
  /** Rejects with BAD_USER_INPUT when no row can be read, or there are too many. */
  read(bytes: Uint8Array, options: ReadOptions): Promise<UserFile>;
}
