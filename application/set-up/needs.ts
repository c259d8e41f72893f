import type { Foreseeing } from '../../domain/set-up/outcome.ts';
import type { Needs } from '../needs.ts';
import type { Owners } from '../ownership/owners.ts';
import type { ReviewRemovals } from '../reviews/review-removals.ts';
import type { OperationNeeds } from './operations.ts';

/** All that planning, applying and exporting take. Their code is loaded at the first call. */
export type SetUpNeeds = OperationNeeds &
  Needs<'appliedSetUps' | 'managedMarks' | 'setUpTurns' | 'guard' | 'scheduler' | 'signInMethods' | 'superAdmins'> &
  Needs<'tokens' | 'sessions' | 'sessionLimits' | 'factMigration'> &
  Needs<'users' | 'grants' | 'policyFinder' | 'tokenManager' | 'userDirectory' | 'selfGrants' | 'facts'> & {
    owners: Owners;
    foresight: Foreseeing;
    reviewRemovals: ReviewRemovals;
  };
