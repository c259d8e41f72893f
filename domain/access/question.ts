import type { Scope } from './scope.ts';

/** May they do this, here? */
export interface Question {
  readonly permission: string;
  readonly on: Scope;
}
