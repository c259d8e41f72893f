import { userTag } from '../../domain/history/tags.ts';
import type { Account } from '../../domain/users/account.ts';
import { ROLE_SUPER_ADMIN } from '../../domain/users/authority.ts';
import type { Needs } from '../needs.ts';

export type DatesNeeds = Needs<'history' | 'historyCoverage' | 'superAdmins'>;

/** By uid: since when they have been super admins. Left out are those whom the settings name, and what history does not cover. */
export async function superAdminDates(deps: DatesNeeds, admins: readonly Account[]): Promise<Map<string, number>> {
  const stored = admins.filter(({ userId }) => !deps.superAdmins.lists(userId));
  const earliest = stored.length > 0 ? await deps.historyCoverage.earliestIfAny() : null;
  if (earliest === null) return new Map();
  const dates = new Map(stored.flatMap(({ uid, createdAt }) => (createdAt >= earliest ? [[uid, createdAt]] : [])));
  const states = await deps.history.find(
    stored.map(({ userId }) => userTag(userId)),
    earliest - 1,
  );
  for (const { until, data } of states) {
    const { uid, authorities }: Account = JSON.parse(data);
    if (!authorities.includes(ROLE_SUPER_ADMIN)) dates.set(uid, Math.max(until, dates.get(uid) ?? 0));
  }
  return dates;
}
