import type { Scope } from './scope.ts';
import type { Subject } from './subject.ts';

export interface Grant {
  readonly id: string;
  readonly subject: Subject;
  readonly role: string;
  readonly scope: Scope;
  readonly expiresAt: number | null;
  readonly createdAt: number;
  readonly createdBy: string;
}
