import type { Explanation } from '../reasons/explanation.ts';

/** Keys and list positions from the top of a set-up, such as `['grants', 3, 'to', 'user']`. Names are as typed. */
export type SetUpPath = readonly (string | number)[];

/** The command that read the files turns the path into a file and a line, as far as the path leads. */
export interface SetUpMistake extends Explanation {
  readonly path: SetUpPath;
  /** What was probably meant in place of the name at the path. It is told as `Did you mean "…"?`. */
  readonly suggestion?: string;
}
