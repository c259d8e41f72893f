import { principalOfAccount } from '../../domain/access/principal.ts';
import { isLive } from '../../domain/collection.ts';
import { refusal } from '../../domain/errors.ts';
import { isOpen } from '../../domain/sessions/session.ts';
import { groupSubject, subjectKey } from '../../domain/subject.ts';
import type { Draft } from './draft.ts';

/** A run outlasts the moment at which its caller was let in. The check rejects once they are less than they were then. */
export function standingCheck({ deps, caller, outcome }: Draft): () => Promise<void> {
  const { token, session, account: before } = caller;
  const left = outcome.members.removed.flatMap(({ account, group }) => (account.uid === before?.uid ? group : []));
  const endedByRun = new Set([...left, ...outcome.groups.removed].map((it) => subjectKey(groupSubject(it))));
  const needed = caller.subjectKeys.filter((key) => !endedByRun.has(key));

  async function stands(): Promise<boolean> {
    const now = deps.clock.now();
    if (token) {
      const stored = await deps.tokens.findByHash(token.secretHash);
      if (!stored || !isLive(stored, now)) return false;
    }
    if (!before) return true;
    const account = await deps.users.findByUid(before.uid);
    if (!account || (caller.via === 'basic' && account.sessionEpoch !== before.sessionEpoch)) return false;
    if (session) {
      const stored = await deps.sessions.findByHash(session.secretHash);
      if (!stored || !isOpen(stored, account, deps.sessionLimits, now)) return false;
    }
    const { isActive, isSuperAdmin, subjectKeys } = principalOfAccount(account, deps.superAdmins);
    const held = new Set(subjectKeys);
    return isActive && (isSuperAdmin || !caller.isSuperAdmin) && needed.every((key) => held.has(key));
  }

  return async () => {
    if (!(await stands())) throw refusal('setUpCallerChanged');
  };
}
