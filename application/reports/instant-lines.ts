import type { Scheduler } from '../../domain/system.ts';
import { compareText, fold } from '../../domain/text.ts';
import type { Account } from '../../domain/users/account.ts';
import { joiningOf, NO_JOINING } from '../../domain/users/joining.ts';
import { type Holding, Holdings } from '../access/holdings.ts';
import type { Moment } from '../access/moments/moment.ts';
import { type Allowance, allowanceOf, type DraftLine, FIRST_READ, type HolderLines } from './report-lines.ts';
import { selectionOf, type Topic } from './selection.ts';

/** Rejects at once for a topic that it can not report on. */
export async function linesAt(
  moment: Moment,
  topic: Topic,
  after: string,
  scheduler: Scheduler,
): Promise<AsyncIterable<HolderLines>> {
  const { on, isWanted, ofSuperAdmin } = selectionOf(await moment.policyFinder.forScopes([topic.on]), topic);
  const holdings = await Holdings.of(moment, on, isWanted, scheduler);
  const allowancesOf = ({ principal, grants, policy }: Omit<Holding, 'account'>): Allowance[] => [
    ...(principal.isSuperAdmin && ofSuperAdmin ? [{ permissions: ofSuperAdmin, ifOwner: [], grant: null }] : []),
    ...grants.toSorted((a, b) => compareText(a.id, b.id)).map((grant) => allowanceOf(grant, policy)),
  ];
  const linesOf = (holding: Omit<Holding, 'account'>, name: string | null, account: Account | null): DraftLine[] =>
    allowancesOf(holding).map(({ permissions, ifOwner, grant }) => ({
      holder: holding.principal.userId,
      name,
      permissions,
      ifOwner,
      grant,
      account,
      joining: account && grant ? joiningOf(account, grant.subject) : NO_JOINING,
      startedAt: null,
      endedAt: null,
    }));
  return (async function* () {
    for (const holding of after === '' ? await holdings.ofServices() : [])
      yield { key: null, lines: linesOf(holding, holding.service.description, null) };
    for await (const holding of holdings.ofPeople(after, FIRST_READ)) {
      const lines = linesOf(holding, holding.account.name, holding.account);
      if (lines.length > 0) yield { key: fold(holding.account.userId), lines };
    }
  })();
}
