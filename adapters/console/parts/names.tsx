import type { Grant, Subject } from '../api/access.ts';
import type { Scope } from '../api/graphql.ts';
import { policyOf } from '../api/policies.ts';
import { AREA, isBuiltInRole, PORTAL } from '../api/portals.ts';
import { SERVICE_PREFIX } from '../api/tokens.ts';
import { useLoad } from '../api/use-load.ts';
import type { User } from '../api/users.ts';
import { Link } from '../router.tsx';
import { Icon } from '../ui/icon.tsx';
import { Badge } from '../ui/layout.tsx';
import { Time } from '../ui/time.tsx';
import { useViewer } from '../viewer.ts';
import type { Dimension } from '../vocabulary.ts';
import { access } from '../words/access.ts';
import { common } from '../words/common.ts';
import { inWords } from '../words/portals.ts';
import { grantReason } from '../words/records.ts';
import { report } from '../words/report.ts';
import { ManagedMark } from './managed.tsx';

export const SUBJECT_ICONS = { USER: 'account', GROUP: 'groups', SERVICE: 'services' } as const;
const SUBJECT_PAGES = { USER: 'users', GROUP: 'groups', SERVICE: 'services' } as const;

/** A link for those who may open its page, and plain text for the rest. */
export function SubjectLink({ kind, name, label = name }: Subject & { label?: string | undefined }) {
  const viewer = useViewer();
  const mayOpen = { USER: viewer.hasDuty('manageUsers'), GROUP: viewer.seesGroups, SERVICE: viewer.configures };
  if (!mayOpen[kind]) return <bdi>{label}</bdi>;
  return (
    <Link to={SUBJECT_PAGES[kind]} params={{ id: name }}>
      <bdi>{label}</bdi>
    </Link>
  );
}

/** With its icon, and under it the user id or what kind of holder it is. */
export function SubjectName({ kind, name, label = name }: Subject & { label?: string | undefined }) {
  const detail = kind === 'USER' ? label !== name && name : common.kinds[kind];
  return (
    <span class="subject">
      <Icon name={SUBJECT_ICONS[kind]} />
      <span>
        <SubjectLink kind={kind} name={name} label={label} /> {detail && <small>{detail}</small>}
      </span>
    </span>
  );
}

export function Person({ userId, name }: Pick<User, 'userId' | 'name'>) {
  return <SubjectName kind="USER" name={userId} label={name} />;
}

/** It does not know whether they can sign in, as `Standing` does. */
export function Status({ enabled, isSuperAdmin }: Pick<User, 'enabled' | 'isSuperAdmin'>) {
  return (
    <span class="chips">
      {enabled ? <Badge>{common.enabled}</Badge> : <Badge tone="bad">{common.disabled}</Badge>}
      {isSuperAdmin && <Badge tone="good">{common.superAdmin}</Badge>}
    </span>
  );
}

const isEveryArea = (scope: Scope, role = ''): boolean => isBuiltInRole(role) && !(AREA in scope);

/** With `root`, it also says so if the scope names no resource, and with the role of entry, if it names no area. */
export function scopeText(scope: Scope, root = '', role?: string): string {
  const parts = Object.entries(scope).map(([name, value]) => `${inWords(name)} ${value}`);
  if (parts.length === 0) return common.everywhere;
  if (isEveryArea(scope, role)) parts.push(access.everyArea);
  if (root && !(PORTAL in scope) && !Object.hasOwn(scope, root)) parts.unshift(access.everyOf([root]));
  return parts.join(' · ');
}

function OpenDimensions({ scope, dimensions }: { scope: Scope; dimensions: readonly Dimension[] }) {
  const { root } = useViewer();
  const open = dimensions.map(({ name }) => name).filter((name) => !Object.hasOwn(scope, name));
  const isWide = !(PORTAL in scope) && open.includes(root);
  return open.length > 0 && <span class={isWide ? 'badge wraps warning' : 'badge wraps'}>{access.everyOf(open)}</span>;
}

/** It is only a hint, so a failure shows nothing. */
function OpenInPortal({ scope, portal }: { scope: Scope; portal: string }) {
  const { data, isLoading } = useLoad(() => policyOf(portal), portal);
  return data ? (
    <OpenDimensions scope={scope} dimensions={data.dimensions ?? []} />
  ) : (
    isLoading && <span aria-busy="true" />
  );
}

interface ScopeProps {
  readonly scope: Scope;
  /** The one that is held there. */
  readonly role?: string;
  /** For a scope that is no one's reach. */
  readonly isBare?: boolean;
}

/** A wider scope has fewer attributes, so what it leaves open is spelled out. */
export function ScopeChips({ scope, role = '', isBare }: ScopeProps) {
  const { policy } = useViewer();
  const [attributes, portal] = [Object.entries(scope), scope[PORTAL]];
  if (attributes.length === 0) return isBare ? common.everywhere : <Badge tone="warning">{common.everywhere}</Badge>;
  const open = () => {
    if (portal === undefined) return <OpenDimensions scope={scope} dimensions={policy.dimensions} />;
    if (isEveryArea(scope, role)) return <Badge tone="warning">{access.everyArea}</Badge>;
    return !(AREA in scope) && <OpenInPortal scope={scope} portal={portal} />;
  };
  return (
    <span class="chips">
      {attributes.map(([name, value]) => (
        <span key={name} class="attribute">
          <span class="muted">{inWords(name)}</span> <bdi>{value}</bdi>
        </span>
      ))}
      {!isBare && open()}
    </span>
  );
}

const ROLE_COLOURS = 5;

const hashOf = (text: string): number =>
  new TextEncoder().encode(text).reduce((hash, byte) => (hash * 33 + byte) % 1009, 0);

/** A role keeps one colour throughout: by its place in the policy file, or else by its name. */
export function useRoleClass(role: string): string {
  const place = useViewer().policy.roles.findIndex(({ name }) => name === role);
  const number = place >= 0 || isBuiltInRole(role) ? Math.max(0, place) : hashOf(role);
  return `role role-${number % ROLE_COLOURS}`;
}

/** A person or a service, as the API names it. */
export function HolderName({ holder, name }: { holder: string; name?: string | null }) {
  if (holder.startsWith(SERVICE_PREFIX))
    return <SubjectName kind="SERVICE" name={holder.slice(SERVICE_PREFIX.length)} />;
  return <Person userId={holder} name={name ?? holder} />;
}

export function RoleName({ role }: { role: string }) {
  return <span class={useRoleClass(role)}>{inWords(role)}</span>;
}

/** Where an allowance comes from. With no grant, it is a super admin's. */
export function Origin({ grant }: { grant: Grant | null }) {
  if (!grant) return <Badge tone="good">{common.superAdmin}</Badge>;
  return (
    <>
      <RoleName role={grant.role} />{' '}
      {grant.subject.kind === 'GROUP' && (
        <small>
          {common.throughGroup} <SubjectLink {...grant.subject} />
        </small>
      )}
    </>
  );
}

export function Expiry({ at }: { at: string | null | undefined }) {
  return at ? <Time at={at} /> : common.never;
}

/** A grant's role, marked if the policy has lost it. */
export function HeldRole({ role, isInert }: Pick<Grant, 'role' | 'isInert'>) {
  if (!isInert) return <RoleName role={role} />;
  return (
    <span class="chips" title={access.whyInert}>
      <span class="role inert">{role}</span> <Badge tone="warning">{access.inert}</Badge>
    </span>
  );
}

/** Who gave a grant, and why. */
export function Giver({
  createdBy,
  renewedBy,
  reason,
  managedBy,
}: Pick<Grant, 'createdBy' | 'renewedBy' | 'reason'> & Partial<Pick<Grant, 'managedBy'>>) {
  return (
    <>
      <bdi>{createdBy}</bdi> <ManagedMark by={managedBy} />
      {renewedBy && renewedBy !== createdBy && <small>{report.renewedBy(renewedBy)}</small>}
      {reason && (
        <small>
          <bdi>{grantReason(reason)}</bdi>
        </small>
      )}
    </>
  );
}
