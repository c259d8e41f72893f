import { endOf, type Grant, holderKey } from '../../domain/access/grant.ts';
import type { PolicyRecord } from '../../domain/access/policy-record.ts';
import { isLive } from '../../domain/collection.ts';
import {
  emailTag,
  policyTag,
  RULES_TAG,
  SERVICES_TAG,
  tagsOfGrant,
  tagsOfReach,
  userTag,
} from '../../domain/history/tags.ts';
import { fold } from '../../domain/text.ts';
import type { Service } from '../../domain/tokens/service.ts';
import type { Account } from '../../domain/users/account.ts';
import { hasChosenEmail, hasProvedEmail } from '../../domain/users/email-proof.ts';
import { namePartsOf } from '../../domain/users/name-parts.ts';
import { SERVICE_PREFIX } from '../../domain/users/user-fields.ts';
import type { CoreNeeds } from '../use-case/environment.ts';
import type { RulesRecord } from './rules.ts';

/** All of an account that an answer depends on or shows, and no secret. */
function standingOf(account: Account): Partial<Account> {
  const { uid, userId, name, email, emailVerified, enabled, source, subjectId, createdAt } = account;
  const { authorities, groups, outsideGroups, checkedAt } = account;
  const person = { uid, userId, name, email, emailVerified: emailVerified ?? false, source, subjectId, createdAt };
  // Only whether a directory vouches for them counts, and not when it last did.
  return {
    ...person,
    ...namePartsOf(account),
    ...(hasProvedEmail(account) && { provedEmail: email }),
    ...(account.emailSource && { emailSource: account.emailSource }),
    ...(hasChosenEmail(account) && { chosenEmail: account.chosenEmail }),
    enabled,
    authorities,
    groups,
    outsideGroups,
    ...(account.outsideGroupDates && { outsideGroupDates: account.outsideGroupDates }),
    checkedAt: checkedAt === null ? null : 0,
  };
}

export const changesStanding = (before: Account, after: Account): boolean =>
  JSON.stringify(standingOf(before)) !== JSON.stringify(standingOf(after));

/** Stores how records stand. Whoever changes or removes one that decides access calls it first. */
export class HistoryRecorder {
  constructor(private readonly deps: CoreNeeds<'history' | 'users' | 'clock' | 'secrets'>) {}

  async keepGrants(grants: readonly Grant[]): Promise<void> {
    const now = this.deps.clock.now();
    await this.deps.history.insert(
      grants.map((grant) => ({
        // The same for every instance that sweeps an expired grant away.
        id: isLive(grant, now) ? this.deps.secrets.newId() : `expired-${grant.id}`,
        until: Math.min(now, endOf(grant)),
        tags: tagsOfGrant(grant),
        holderKey: holderKey(grant),
        data: JSON.stringify(grant),
      })),
    );
  }

  /**
   * `lost` are the `tagsOfReach` that the change takes away, and left out, all. By any other a person is still found, in
   * the store or in a later state. The accounts are read anew, since a caller's copy may lack a later change.
   */
  async keepAccounts(accounts: readonly Account[], lost?: readonly string[]): Promise<void> {
    const present = await this.deps.users.findByUserIds(accounts.map(({ userId }) => userId));
    const until = this.deps.clock.now();
    await this.deps.history.insert(
      present.map((account) => ({
        id: this.deps.secrets.newId(),
        until,
        tags: [
          userTag(account.userId),
          ...(account.email ? [emailTag(account.email)] : []),
          ...(lost ?? tagsOfReach(account)),
        ],
        holderKey: fold(account.userId),
        data: JSON.stringify(standingOf(account)),
      })),
    );
  }

  async keepService(service: Service): Promise<void> {
    await this.keep([SERVICES_TAG, userTag(SERVICE_PREFIX + service.name)], service);
  }

  async keepRules(rules: RulesRecord): Promise<void> {
    await this.keep([RULES_TAG], rules);
  }

  /** Null for a portal that has had none so far. */
  async keepPolicy(portal: string, record: PolicyRecord | null): Promise<void> {
    await this.keep([policyTag(portal)], { record });
  }

  private async keep(tags: readonly string[], record: object): Promise<void> {
    const state = { id: this.deps.secrets.newId(), until: this.deps.clock.now(), tags, holderKey: '' };
    await this.deps.history.insert([{ ...state, data: JSON.stringify(record) }]);
  }
}
