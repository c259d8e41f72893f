import { type Amendment, endOf, type Grant, type Renewal, restingOn } from '../../domain/access/grant.ts';
import type { GrantFilter } from '../../domain/access/grant-repository.ts';
import { isPortalScope, OWNER_ROLE } from '../../domain/access/portal-roles.ts';
import { isPortalRole } from '../../domain/access/role-ids.ts';
import { isLive } from '../../domain/collection.ts';
import { refusal } from '../../domain/errors.ts';
import { batchesOf } from '../../domain/lists.ts';
import { MAX_PAGE_SIZE } from '../../domain/paging.ts';
import { MAX_PORTALS } from '../../domain/portals/portal.ts';
import { affectedBy } from '../../domain/provider/pending-check.ts';
import { type Subject, subjectKey } from '../../domain/subject.ts';
import type { ExclusiveRoles } from '../accounts/exclusive-roles.ts';
import type { AuditTrail } from '../audit/audit-trail.ts';
import { grantSnapshot, subjectEvent } from '../audit/events.ts';
import type { SignInChecks } from '../credentials/sign-in-checks.ts';
import { factsOfEnding } from '../facts/changes.ts';
import type { FactManager } from '../facts/fact-manager.ts';
import type { HistoryRecorder } from '../history/history-recorder.ts';
import { untilUncontested } from '../support/retry.ts';
import { type Call, callerOf } from '../use-case/call.ts';
import type { CoreNeeds } from '../use-case/environment.ts';
import type { DependentGrants } from './lending/dependent-grants.ts';
import { raisingPortalVersion } from './owner-changes.ts';

/** With a `requestId` and no word of a `basisId`, it is the lent grant itself. */
export type NewGrant = Pick<Grant, 'subject' | 'role' | 'scope' | 'expiresAt' | 'reason' | 'requestId' | 'basisId'>;

const linkOf = ({ requestId, basisId }: NewGrant, id: string) =>
  requestId ? { requestId, basisId: basisId === undefined ? id : basisId } : null;

interface Deps extends CoreNeeds<'accessPolicy' | 'policyFinder' | 'grants' | 'portals' | 'clock' | 'secrets'> {
  dependentGrants: DependentGrants;
  exclusiveRoles: ExclusiveRoles;
  historyRecorder: HistoryRecorder;
  factManager: FactManager;
  auditTrail: AuditTrail;
  signInChecks: SignInChecks;
}

/** Writes grants, each with its audit entry. */
export class GrantManager {
  constructor(private readonly deps: Deps) {}

  /** Giving a grant again leaves one grant, with the expiry last given. */
  give(wanted: NewGrant, call: Call): Promise<Grant> {
    return this.put(wanted, call, () => true);
  }

  /** As `give`, but a grant that lasts as long already stays as it is. */
  giveAtLeast(wanted: NewGrant, call: Call): Promise<Grant> {
    return this.put(wanted, call, (held) => endOf(held) < endOf(wanted));
  }

  /** For grants that are new, and whose exclusive roles the caller checks. Returns those that it stored. */
  async createAll(all: readonly Grant[], call: Call): Promise<Grant[]> {
    const { grants, policyFinder, signInChecks, auditTrail, clock } = this.deps;
    const policy = await policyFinder.forGrants(all);
    const insert = async (records: readonly { uid: string; grant: Grant }[]) => {
      const stored = new Set((await grants.insert(records.map(({ grant }) => grant))).map(({ id }) => id));
      for (const { uid, grant } of records.filter((it) => !stored.has(it.uid))) {
        // An expired grant is over, whether or not it has been swept away yet.
        const held = await grants.findExact(subjectKey(grant.subject), grant.role, grant.scope);
        if (held && !isLive(held, clock.now())) await this.remove([held]);
        if ((await grants.insert([grant])).length > 0) stored.add(uid);
      }
      return records.filter(({ uid }) => stored.has(uid));
    };
    const records = all.map((grant) => ({ uid: grant.id, grant }));
    const made = await signInChecks.around(affectedBy(all.filter(({ scope }) => !isPortalScope(scope))), () =>
      auditTrail.insert(call, { insert }, records, ({ grant }) =>
        subjectEvent('grant.created', grant.subject, { after: grantSnapshot(policy.named(grant)) }),
      ),
    );
    return made.map(({ grant }) => grant);
  }

  async revoke(grants: readonly Grant[], call: Call, snapshotOf = grantSnapshot): Promise<boolean> {
    await this.noteEnding('grantRevoked', grants, call);
    const policy = await this.deps.policyFinder.forGrants(grants);
    const events = grants.map((it) =>
      subjectEvent('grant.revoked', it.subject, { before: snapshotOf(policy.named(it)) }),
    );
    const ending = grants.map((grant) => ({ ...grant, expiresAt: 0 }));
    return this.cascading(ending, call, () => this.deps.auditTrail.change(call, events, () => this.remove(grants)));
  }

  /** With no audit entry: for expired grants. Whether any was there. */
  async remove(grants: readonly Grant[]): Promise<boolean> {
    await this.deps.historyRecorder.keepGrants(grants);
    return (await this.deps.grants.remove(grants.map((it) => it.id))) > 0;
  }

  /** Whether there were any. */
  async revokeAll(filter: GrantFilter, call: Call): Promise<boolean> {
    for (let found = false; ; found = true) {
      const { items } = await this.deps.grants.list(filter, { offset: 0, limit: MAX_PAGE_SIZE }, this.deps.clock.now());
      if (items.length === 0) return found;
      await this.revoke(items, call);
    }
  }

  async revokeAllOf(subject: Subject, call: Call): Promise<void> {
    const { grants, portals, clock } = this.deps;
    const subjectKeys = [subjectKey(subject)];
    const owned = await grants.list({ subjectKeys, role: OWNER_ROLE }, { offset: 0, limit: MAX_PORTALS }, clock.now());
    for (const grant of owned.items) await raisingPortalVersion(portals, grant, () => this.revoke([grant], call));
    await this.revokeAll({ subjectKeys }, call);
  }

  private noteEnding(change: 'grantRevoked' | 'grantChanged', grants: readonly Grant[], call: Call): Promise<void> {
    const [{ userId }, now] = [callerOf(call), this.deps.clock.now()];
    return this.deps.factManager.note(
      grants.flatMap((grant) => factsOfEnding(this.deps.accessPolicy, change, grant, userId, now)),
    );
  }

  /**
   * For a write that brings the end of grants forward. What rests on them is cut before it, so that a crash leaves less
   * access, and again after it, for what was given meanwhile.
   */
  private async cascading<T>(ending: readonly Grant[], call: Call, write: () => Promise<T>): Promise<T> {
    const cutDependents = async (): Promise<void> => {
      for (const cuts of batchesOf(await this.deps.dependentGrants.cutsFor(ending))) {
        const [now, renewedBy] = [this.deps.clock.now(), callerOf(call).userId];
        const over = cuts.flatMap(({ held, left }) => (isLive(left, now) ? [] : held));
        const kept = cuts.flatMap(({ held, left }): Renewal[] =>
          isLive(left, now) ? [[held, { ...left, renewedBy }]] : [],
        );
        if (over.length > 0) await this.revoke(over, call);
        if (kept.length > 0) await this.amend(kept, call);
      }
    };
    await cutDependents();
    const result = await this.deps.signInChecks.around(affectedBy(ending), write);
    await cutDependents();
    return result;
  }

  private async put(wanted: NewGrant, call: Call, replaces: (held: Grant) => boolean): Promise<Grant> {
    const grant = await untilUncontested(async () => {
      const held = await this.deps.grants.findExact(subjectKey(wanted.subject), wanted.role, wanted.scope);
      if (held && isLive(held, this.deps.clock.now())) return replaces(held) ? this.renew(held, wanted, call) : held;
      // An expired grant is over, whether or not it has been swept away yet.
      if (held) await this.remove([held]);
      return isPortalRole(wanted.role) ? this.createUnderPortalPolicy(wanted, call) : this.create(wanted, call);
    });
    const restsOnRequest = wanted.requestId && grant.requestId === wanted.requestId;
    if (!restsOnRequest || !(await this.deps.dependentGrants.isUnfounded(grant))) return grant;
    await this.revoke([grant], call);
    throw refusal('rightJustEnded');
  }

  private async createUnderPortalPolicy(wanted: NewGrant, call: Call): Promise<Grant | null> {
    const { exclusiveRoles, policyFinder } = this.deps;
    const write = (): Promise<Grant | null> => this.create(wanted, call);
    const undo = async (grant: Grant | null): Promise<unknown> => grant && this.revoke([grant], call);
    const grant = await exclusiveRoles.granting(wanted, { write, undo });
    // Meanwhile the policy may have lost the role or a value, and been cleared of their grants.
    if (!(await policyFinder.forGrants([wanted])).isInert(wanted)) return grant;
    await undo(grant);
    throw refusal('policyJustChanged');
  }

  private async create(given: NewGrant, call: Call): Promise<Grant | null> {
    const { subject, role, scope, expiresAt, reason } = given;
    const id = this.deps.secrets.newId();
    const made = { id, createdAt: this.deps.clock.now(), createdBy: callerOf(call).userId };
    const grant = { subject, role, scope, expiresAt, ...(reason && { reason }), ...linkOf(given, id), ...made };
    const event = subjectEvent('grant.created', grant.subject, {
      after: grantSnapshot(await this.deps.policyFinder.named(grant)),
    });
    // A system role can make its holder an administrator, who may need a second factor.
    const isStored = await this.deps.signInChecks.around(affectedBy(isPortalScope(scope) ? [] : [grant]), () =>
      this.deps.auditTrail.insertOne(call, this.deps.grants, grant, event),
    );
    return isStored ? grant : null;
  }

  private async renew(held: Grant, wanted: NewGrant, call: Call): Promise<Grant | null> {
    // Whoever makes it last longer gives it anew, and no longer for the earlier request or reason.
    const kept: Partial<Grant> = endOf(wanted) > endOf(held) ? {} : held;
    const amendment: Amendment = {
      expiresAt: wanted.expiresAt,
      reason: wanted.reason ?? kept.reason ?? null,
      ...(linkOf(wanted, held.id) ?? restingOn(kept)),
      renewedBy: callerOf(call).userId,
    };
    if (held.expiresAt === amendment.expiresAt && (held.reason ?? null) === amendment.reason) return held;
    return (await this.amend([[held, amendment]], call)) ? { ...held, ...amendment } : null;
  }

  /** Whether any was still as it had been read. */
  async amend(renewals: readonly Renewal[], call: Call): Promise<boolean> {
    const held = renewals.map(([grant]) => grant);
    const ending = renewals.flatMap(([it, next]) =>
      endOf(next) < endOf(it) ? { ...it, expiresAt: next.expiresAt } : [],
    );
    const records = renewals.map(([before, next]) => ({ uid: before.id, before, after: { ...before, ...next } }));
    const insert = async (): Promise<typeof records> => {
      await this.deps.historyRecorder.keepGrants(held);
      const amended = new Set(await this.store(renewals));
      return records.filter(({ uid }) => amended.has(uid));
    };
    const policy = await this.deps.policyFinder.forGrants(held);
    const snapshotOf = (grant: Grant) => grantSnapshot(policy.named(grant));
    await this.noteEnding('grantChanged', held, call);
    const stored = await this.cascading(ending, call, () =>
      this.deps.auditTrail.insert(call, { insert }, records, ({ before, after }) =>
        subjectEvent('grant.updated', before.subject, { before: snapshotOf(before), after: snapshotOf(after) }),
      ),
    );
    return stored.length > 0;
  }

  private async store(renewals: readonly Renewal[]): Promise<string[]> {
    const { grants } = this.deps;
    if (grants.amendAll && renewals.length > 1) return grants.amendAll(renewals);
    const amended: string[] = [];
    for (const [held, next] of renewals)
      if (await (grants.amend?.(held, next) ?? grants.setExpiry(held.id, next.expiresAt))) amended.push(held.id);
    return amended;
  }
}
