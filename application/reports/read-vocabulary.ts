import type { AccessPolicy } from '../../domain/access/access-policy.ts';
import { PORTAL, portalIn, portalScope } from '../../domain/access/portal-roles.ts';
import type { Scope } from '../../domain/access/scope.ts';
import { refusal } from '../../domain/errors.ts';
import { groupBy } from '../../domain/lists.ts';
import type { Needs } from '../needs.ts';
import { callerOf } from '../use-case/call.ts';
import type { PermissionPolicy, UseCase } from '../use-case/use-case.ts';
import type { Periods } from './periods.ts';

interface Input {
  /** Left out, the policy file's. */
  readonly portal?: string | undefined;
  readonly from: number;
  readonly to?: number | undefined;
}

export interface VocabularyDimension {
  readonly name: string;
  readonly description?: string | undefined;
  /** Undefined if it took any. */
  readonly values?: readonly string[] | undefined;
}

export interface Vocabulary {
  /** Those that some role gave on a resource. */
  readonly permissions: readonly string[];
  readonly dimensions: readonly VocabularyDimension[];
}

const scopeOf = (portal: string | undefined): Scope =>
  portal === undefined ? {} : portalScope(portalIn({ [PORTAL]: portal }));

function vocabularyOf(policy: AccessPolicy, on: Scope): Vocabulary {
  if (PORTAL in on) {
    const { definition, roles = [] } = policy.portalPolicyOf(on) ?? {};
    const given = new Set(roles.flatMap(({ permissions, ifOwner }) => [...permissions, ...ifOwner]));
    return {
      permissions: definition?.permissions.filter((it) => given.has(it)) ?? [],
      dimensions: definition?.dimensions ?? [],
    };
  }
  const { permissions, dimensions, roles } = policy.definition;
  const given = new Set(Object.values(roles).flatMap((role) => (role.global ? [] : role.permissions)));
  return { permissions: permissions.filter((it) => given.has(it)), dimensions };
}

function unionOf(all: readonly Vocabulary[]): Vocabulary {
  const byName = groupBy(
    all.flatMap(({ dimensions }) => dimensions),
    ({ name }) => name,
  );
  return {
    permissions: [...new Set(all.flatMap(({ permissions }) => permissions))],
    dimensions: [...byName].map(([name, versions]) => ({
      name,
      description: versions[0]?.description,
      values: versions.every((it) => it.values) ? [...new Set(versions.flatMap((it) => it.values ?? []))] : undefined,
    })),
  };
}

/** What a question about a period may name: all that any policy in force during it had. */
export class ReadVocabulary implements UseCase<Input, Vocabulary> {
  readonly writes = 'never';
  /** Anyone may read a policy while it is in force, but not that of an earlier portal of the name. */
  readonly policy: PermissionPolicy<Input> = async ({ portal, from }, call, guard) => {
    const caller = callerOf(call);
    const since = await this.deps.resourceDates.sameSince(scopeOf(portal));
    if (from < since && !(await guard.hasDuty(caller, 'checkAccess'))) throw refusal('beforeRegistration', { since });
  };

  constructor(private readonly deps: Needs<'resourceDates' | 'scheduler'> & { periods: Periods }) {}

  async run({ portal, from, to }: Input): Promise<Vocabulary> {
    const [{ periods, scheduler }, on] = [this.deps, scopeOf(portal)];
    const { terms } = await periods.open(await periods.boundsOf(from, to), { on });
    return unionOf(await scheduler.map(terms.toReversed(), ({ value }) => vocabularyOf(value.policy, on)));
  }
}
