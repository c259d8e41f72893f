import { GRANT_WARNINGS, type subjectInput } from '../api/access.ts';
import { query } from '../api/client.ts';
import type { Scope } from '../api/graphql.ts';
import { exactTime } from '../ui/time.tsx';
import { useWarnings } from '../ui/warnings.tsx';
import { useViewer } from '../viewer.ts';
import { access } from '../words/access.ts';
import { groups } from '../words/groups.ts';
import { managed } from '../words/managed.ts';
import { warningOfLoss } from './ownerless-warning.tsx';

interface Terms {
  readonly to: ReturnType<typeof subjectInput>;
  readonly role: string;
  readonly on: Scope;
  readonly expiresAt: string | undefined;
}

export function useGrantWarnings() {
  const viewer = useViewer();
  const warnings = useWarnings(access.grantAnyway);
  const isHeldBack = async (terms: Terms): Promise<boolean> => {
    const { shortens, lengthens, newValues, lockedOutManager, disabledHolder } = (await query(GRANT_WARNINGS, terms))
      .grantWarnings;
    const ownerless = shortens && (await warningOfLoss({ grantIds: [shortens.id] }, true));
    const managedBy = (shortens ?? lengthens)?.managedBy;
    return warnings.isHeldBack([
      ...(viewer.reachesEveryResource(terms.role, terms.on) ? [access.grantsInEvery(terms.role, viewer.root)] : []),
      ...(shortens ? [access.shortens(shortens.expiresAt && exactTime(shortens.expiresAt))] : []),
      ...(ownerless ? [ownerless] : []),
      ...(lengthens?.expiresAt ? [access.lengthens(exactTime(lengthens.expiresAt), !terms.expiresAt)] : []),
      ...(managedBy ? [managed.by(managedBy.name) + managed.willBeUndone] : []),
      ...newValues.map(({ dimension, value, usual }) => access.newValue(dimension, value, usual)),
      ...(disabledHolder ? [access.isDisabled(disabledHolder)] : []),
      ...(lockedOutManager ? [groups.locksOut(lockedOutManager)] : []),
    ]);
  };
  return { ...warnings, isHeldBack };
}
