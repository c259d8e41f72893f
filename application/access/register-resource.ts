import type { Resource } from '../../domain/access/resource.ts';
import { refusal } from '../../domain/errors.ts';
import { MAX_PAGE_SIZE } from '../../domain/paging.ts';
import { ownSubject } from '../../domain/sessions/caller.ts';
import type { Subject } from '../../domain/subject.ts';
import { registrationEvent } from '../audit/events.ts';
import type { Needs } from '../needs.ts';
import { type Call, callerOf } from '../use-case/call.ts';
import { onDuty } from '../use-case/policies.ts';
import type { UseCase } from '../use-case/use-case.ts';
import type { ResourceView } from './list-resources.ts';
import { type NamedScope, resourceScope } from './resource-scope.ts';

/** After this long, a registration that is still pending was interrupted rather than under way. */
const RESUME_AFTER_MS = 10_000;

interface Input {
  readonly scope: unknown;
  readonly owner?: string | undefined;
}

type Deps = Needs<
  | 'accessPolicy'
  | 'guard'
  | 'resources'
  | 'grants'
  | 'clock'
  | 'grantManager'
  | 'subjectResolver'
  | 'emptiedNames'
  | 'auditTrail'
>;

export class RegisterResource implements UseCase<Input, ResourceView> {
  readonly policy = onDuty('registerResource', 'configure');

  constructor(private readonly deps: Deps) {}

  async run(input: Input, call: Call): Promise<ResourceView> {
    const named = resourceScope(this.deps.accessPolicy, input.scope);
    if (!named.isWhole) throw refusal('registerOneDimension', { dimension: named.dimension });
    const subject = await this.ownerOf(input, call);
    const earlier = await this.deps.resources.find(named.dimension, named.value);
    if (!earlier || earlier.pendingFor === subject?.uid)
      await this.deps.subjectResolver.refuseDisabled(subject, 'owner');
    if (!(await this.resumes(named, subject, call)) && !(await this.claim(named, subject, call))) {
      throw refusal('resourceTaken', { dimension: named.dimension, name: named.value }, { field: named.dimension });
    }
    for (const { role, scope } of this.deps.accessPolicy.ownerRoles(named.scope)) {
      if (subject) await this.deps.grantManager.give({ subject, role, scope, expiresAt: null }, call);
    }
    await this.deps.resources.complete(named.dimension, named.value);
    return { name: named.value, scope: named.scope };
  }

  /** Null for the one user of the `default` profile, who has no account and needs no grant. */
  private async ownerOf({ owner }: Input, call: Call): Promise<Subject | null> {
    if (owner !== undefined) return this.deps.subjectResolver.require({ user: owner }, call);
    return ownSubject(callerOf(call));
  }

  private async resumes({ dimension, value, scope }: NamedScope, owner: Subject | null, call: Call): Promise<boolean> {
    const earlier = await this.deps.resources.find(dimension, value);
    if (!owner || earlier?.pendingFor !== owner.uid) return false;
    const now = this.deps.clock.now();
    if (now - earlier.createdAt <= RESUME_AFTER_MS) {
      const seconds = RESUME_AFTER_MS / 1000;
      throw refusal('resourceBeingRegistered', { dimension, name: value, seconds }, { field: dimension });
    }
    if (await this.deps.guard.hasDuty(callerOf(call), 'configure')) return true;
    // It may have been handed to others since, and must not be taken back this way.
    const { items, hasMore } = await this.deps.grants.list({ within: scope }, { offset: 0, limit: MAX_PAGE_SIZE }, now);
    return !hasMore && items.every((grant) => grant.subject.uid === owner.uid);
  }

  private async claim({ dimension, value, scope }: NamedScope, subject: Subject | null, call: Call): Promise<boolean> {
    const caller = callerOf(call);
    const createdAt = this.deps.clock.now();
    if (!(await this.deps.guard.hasDuty(caller, 'configure'))) {
      const granted = await this.deps.grants.list({ within: scope }, { offset: 0, limit: 1 }, createdAt);
      if (granted.items.length > 0) return false;
      if (caller.account && (await this.deps.emptiedNames.mayHaveEmptied(caller.account, scope))) return false;
    }
    const owner = subject?.name ?? caller.userId;
    const resource: Resource = { dimension, value, owner, createdAt, pendingFor: subject?.uid ?? null };
    return this.deps.auditTrail.insertOne(call, this.deps.resources, resource, registrationEvent(resource));
  }
}
