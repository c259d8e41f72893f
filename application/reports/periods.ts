import type { AccessPolicy } from '../../domain/access/access-policy.ts';
import type { PolicyRecord } from '../../domain/access/policy-record.ts';
import type { PortalPolicy } from '../../domain/access/portal-policy.ts';
import { PORTAL, portalIn } from '../../domain/access/portal-roles.ts';
import { type GatehouseError, refusal } from '../../domain/errors.ts';
import type { EarlierState } from '../../domain/history/earlier-state.ts';
import { policyTag } from '../../domain/history/tags.ts';
import { groupBy } from '../../domain/lists.ts';
import { unlessInvalid } from '../../domain/recovery.ts';
import type { Rules } from '../history/rules.ts';
import { type Span, type Version, versionsOf, within } from '../history/spans.ts';
import type { Needs } from '../needs.ts';
import { MAX_POLICY_STATES, statesSince, tooBusy } from './period-limits.ts';
import { type Selection, selectionOf, type Topic } from './selection.ts';

/** Both belong to the period. */
export interface Bounds {
  readonly from: number;
  readonly to: number;
}

/** The policies of one time, and what they make of the topic. */
export interface Terms {
  readonly policy: AccessPolicy;
  readonly selection: Selection;
}

export interface Period extends Span {
  readonly rules: readonly Version<Rules>[];
  /** The one that the topic names. Every policy in `terms` knows it. */
  readonly portal: string | null;
  /** Without the times at which the topic meant nothing, as before its permission was brought in. There is at least one. */
  readonly terms: readonly Version<Terms>[];
}

/** Null for what lasts to the end of the period. */
export const endedAtOf = ({ until }: Span, period: Span): number | null => (until < period.until ? until : null);

type PolicyVersions = readonly Version<PortalPolicy | null>[];

/** Each version of the policy file, cut where the portal's policy changes, and knowing that. */
export const knowing = <T extends { readonly policy: AccessPolicy }>(
  versions: readonly Version<T>[],
  portal: string,
  policies: PolicyVersions,
): Version<T>[] =>
  versions.flatMap(({ value, ...span }) =>
    within(policies, span).map((it) => ({
      ...it,
      value: { ...value, policy: value.policy.knowing(new Map([[portal, it.value]])) },
    })),
  );

const portalNamedBy = (on: unknown): string | null =>
  typeof on === 'object' && on !== null && PORTAL in on ? portalIn(on) : null;

/** Finds the rules and the policies that were in force during a period. */
export class Periods {
  constructor(private readonly deps: Needs<'history' | 'historyCoverage' | 'portalPolicies' | 'clock'>) {}

  /** An end that is left out, or has yet to come, is now. Rejects unless history covers all of the period. */
  async boundsOf(from: number, end: number | undefined): Promise<Bounds> {
    if (end !== undefined && end < from) throw refusal('periodBackwards');
    const to = Math.min(end ?? Infinity, this.deps.clock.now());
    await this.deps.historyCoverage.requireCovered(from, to);
    return { from, to: Math.max(from, to) };
  }

  /** Rejects if the topic meant nothing at any time in the period. */
  async open({ from, to }: Bounds, topic: Topic): Promise<Period> {
    const [span, portal] = [{ from, until: to + 1 }, portalNamedBy(topic.on)];
    const rules = await this.deps.historyCoverage.rulesDuring(span, MAX_POLICY_STATES);
    if (!rules) throw tooBusy();
    const policies =
      portal === null ? rules : knowing(rules, portal, (await this.policiesDuring(span, [portal])).get(portal) ?? []);
    let mistake: GatehouseError | undefined;
    const terms = policies.flatMap(({ value: { policy }, ...time }) =>
      unlessInvalid(
        () => [{ ...time, value: { policy, selection: selectionOf(policy, topic) } }],
        (error) => {
          mistake = error;
          return [];
        },
      ),
    );
    if (terms.length === 0) throw mistake;
    return { ...span, rules, portal, terms };
  }

  /** By folded name. The present is read first, so that a change between the two reads shows in the states. */
  async policiesDuring(span: Span, portals: readonly string[]): Promise<Map<string, PolicyVersions>> {
    const { portalPolicies, history } = this.deps;
    const present = await portalPolicies.named(portals);
    const found = await statesSince(history, portals.map(policyTag), span.from, MAX_POLICY_STATES);
    const states = groupBy(found, ({ tags }) => tags[0]);
    const read = ({ data }: EarlierState): PortalPolicy | null => {
      const { record }: { record: PolicyRecord | null } = JSON.parse(data);
      return record && portalPolicies.compiled(record);
    };
    return new Map(
      portals.map((it) => [it, versionsOf(span, states.get(policyTag(it)) ?? [], read, present.get(it) ?? null)]),
    );
  }
}
