import type { Grant } from './grant.ts';
import type { Principal } from './principal.ts';
import type { Question } from './question.ts';

/** Hears what allowed a real decision. It is called on the hot path, so it must neither wait nor throw. */
export interface UseWitness {
  usedGrant(principal: Principal, grant: Grant): void;
  /** Their grants have not been read. The question is left out where no grant would have done. */
  usedSuperAdmin(principal: Principal, question?: Question): void;
}
