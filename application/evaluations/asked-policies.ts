import type { AccessPolicy } from '../../domain/access/access-policy.ts';
import type { PortalDimension, PortalPolicyDefinition } from '../../domain/access/policy-definition.ts';
import type { PortalPolicy } from '../../domain/access/portal-policy.ts';
import { PORTAL } from '../../domain/access/portal-roles.ts';
import type { Question } from '../../domain/access/question.ts';
import { refusal } from '../../domain/errors.ts';
import { fold } from '../../domain/text.ts';
import type { Needs } from '../needs.ts';
import type { Call } from '../use-case/call.ts';

/** A resource as a program describes it, with whatever else it knows of it. */
export interface DescribedResource {
  readonly type: string;
  /** Left out in a search for resources. */
  readonly id?: string | undefined;
  readonly properties?: Readonly<Record<string, unknown>> | undefined;
}

const MAX_LISTED = 50;
const NO_POLICY: PortalPolicyDefinition = { permissions: [], roles: {} };

function attributeOf({ type, id, properties = {} }: DescribedResource, name: string): unknown {
  const value = name === type ? id : Object.hasOwn(properties, name) ? properties[name] : undefined;
  // A larger number may have been rounded to another resource's.
  return Number.isSafeInteger(value) || typeof value === 'boolean' ? String(value) : value;
}

/** The one policy that a program may ask about. Nothing that it sends can name another. */
export class AskedPolicy {
  readonly portalPolicy: PortalPolicy | null;
  readonly definition: PortalPolicyDefinition;

  constructor(
    readonly policy: AccessPolicy,
    /** Its folded name. Left out, this is the policy file. */
    private readonly portal?: string,
  ) {
    this.portalPolicy = portal === undefined ? null : policy.portalPolicyOf({ [PORTAL]: portal });
    this.definition = portal === undefined ? policy.definition : (this.portalPolicy?.definition ?? NO_POLICY);
  }

  dimension(name: string): PortalDimension | undefined {
    return this.definition.dimensions?.find((it) => it.name === name);
  }

  /**
   * It reads the policy's dimensions and its owner, and passes over the rest, be it the type. That is safe, since a
   * resource with fewer attributes is covered by fewer grants.
   */
  question(permission: string, resource: DescribedResource): Question {
    const { dimensions = [], owner, permissions } = this.definition;
    // Those of entry and of owners are Gatehouse's own.
    if (permission.startsWith('_'))
      throw refusal('unknownPermission', { name: permission, known: permissions.slice(0, MAX_LISTED) });
    const on: Record<string, unknown> = this.portal === undefined ? {} : { [PORTAL]: this.portal };
    for (const { name } of owner ? [...dimensions, { name: owner.attribute }] : dimensions) {
      const value = attributeOf(resource, name);
      if (value != null) on[name] = value;
    }
    return this.policy.question({ permission, on });
  }
}

export class AskedPolicies {
  /** A version of a policy never changes. */
  private readonly known = new WeakMap<PortalPolicy, AskedPolicy>();

  constructor(private readonly deps: Needs<'accessPolicy' | 'portalPolicies'>) {}

  async of({ portal }: Call): Promise<AskedPolicy> {
    const { accessPolicy, portalPolicies } = this.deps;
    if (!portal) return new AskedPolicy(accessPolicy);
    const portalPolicy = await portalPolicies.of(portal);
    const known = portalPolicy && this.known.get(portalPolicy);
    if (known) return known;
    const name = fold(portal.name);
    const asked = new AskedPolicy(accessPolicy.knowing(new Map([[name, portalPolicy]])), name);
    if (portalPolicy) this.known.set(portalPolicy, asked);
    return asked;
  }
}
