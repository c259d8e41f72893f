import type { AccessPolicy } from '../../../domain/access/access-policy.ts';
import type { Grant, RoleInScope } from '../../../domain/access/grant.ts';
import { describeScope } from '../../../domain/access/scope.ts';
import { isLive } from '../../../domain/collection.ts';
import { subjectKey } from '../../../domain/subject.ts';
import type { RoleRow } from '../../../domain/transfer/apollo-roles.ts';
import type { Remarks } from '../apollo/job.ts';
import { LEAVERS_GIFT } from '../apollo/leavers-gifts.ts';
import { count } from '../batches.ts';
import type { IntakeFacts } from './intake.ts';
import type { Person } from './people.ts';
import { type HeldRole, roleKey, swappedTest } from './roles.ts';

/** Past this, the grants that make the most rows are left out, so that one of them can not stop every sync. */
export const MAX_ROWS = 500_000;

/** What Apollo checks of each role. Reading takes no role there. */
const CHECKED: Readonly<Record<string, readonly string[]>> = {
  Master: ['AssignRole', 'CreateNamespace', 'CreateCluster'],
  ModifyNamespace: ['ModifyNamespace'],
  ReleaseNamespace: ['ReleaseNamespace'],
  CreateApplication: ['CreateApplication'],
  ManageUsers: ['ManageUsers'],
};

const NAMESAKE = 'Apollo takes their name for that of someone else here, who does not hold this role or is disabled.';
const UNSTORABLE = "Apollo's table can not hold their name.";
const STAYS =
  'Nobody of this name may enter here, and the row stays, since its app is left alone. Remove it in Apollo.';
const GIFT_STAYS =
  'It comes from someone who may not enter here, and the row stays, since its app is left alone. Remove it in Apollo.';
const PUT_BACK =
  "It was removed on Apollo's pages, and is given again, since a grant here still says so. Revoke that here.";

const labelOf = ({ subject, role, scope }: Grant): string => `${subject.name}: ${role} on ${describeScope(scope)}`;

export interface Addition {
  readonly role: HeldRole;
  readonly person: Person;
}

/** The rows that must end and begin for Apollo's table to say what the book says. */
export class RowPlan {
  readonly ends: RoleRow[] = [];
  readonly additions: Addition[] = [];
  kept = 0;
  /** The keys of those who have a row afterwards. */
  readonly holderKeys = new Set<string | null>();
  /** For each live grant that covers some role, how many. */
  private readonly reach = new Map<Grant, number>();

  constructor(
    private readonly facts: IntakeFacts,
    private readonly removedFrom: ReadonlyMap<number, readonly string[]>,
    private readonly policy: AccessPolicy,
    private readonly remarks: { readonly leftOut: Remarks; readonly attention: Remarks },
  ) {
    this.compare();
    this.remarkOnUnused();
  }

  private compare(): void {
    const { roles, apps, people, leaversGifts } = this.facts;
    const isSwapped = swappedTest(roles.values());
    const grantsByRole = new Map<HeldRole, Grant[][]>();
    for (const role of roles.values()) {
      if (!apps.follows(role.app)) this.leaveAlone(role);
      else if (role.equivalents)
        grantsByRole.set(
          role,
          role.equivalents.map((it) => this.grantsFor(it)),
        );
      else this.keepOnly(role, ({ id, holderKey }) => people.byKey.has(holderKey) && !leaversGifts.has(id));
    }
    const equals = new Set(
      [...grantsByRole.keys()].flatMap(({ equivalents }) =>
        equivalents?.length === 1 ? equivalents.map(roleKey) : [],
      ),
    );
    const tooLarge = this.tooLarge();
    for (const [role, grants] of grantsByRole) {
      const missing = this.holdersOf(
        role,
        grants.map((some) => some.filter((grant) => !tooLarge.has(grant))),
      );
      this.keepOnly(role, ({ holderKey }) => missing.has(holderKey));
      for (const { holderKey } of role.rows) missing.delete(holderKey);
      if (missing.size === 0 || isSwapped(role)) continue;
      // A grant that has its equal among the roles becomes that one, and not also those of each env within it.
      const spreading = grants
        .flat()
        .filter(
          (grant) => !equals.has(roleKey(grant)) || role.equivalents?.some((it) => roleKey(it) === roleKey(grant)),
        );
      const reached = new Set(spreading.flatMap(({ subject }) => people.behind(subjectKey(subject))));
      for (const person of missing.values()) if (reached.has(person)) this.add(role, person);
    }
  }

  private grantsFor({ role, scope }: RoleInScope): Grant[] {
    const needed = CHECKED[role] ?? [role];
    const isEnough = (it: Grant): boolean =>
      it.subject.kind !== 'service' &&
      isLive(it, this.facts.now) &&
      needed.every((permission) => this.policy.roleIncludes(it.role, permission));
    const grants = this.facts.book.covering(scope).filter(isEnough);
    for (const grant of grants) this.reach.set(grant, (this.reach.get(grant) ?? 0) + 1);
    return grants;
  }

  private tooLarge(): Set<Grant> {
    const sizes = [...this.reach].map(([grant, roles]) => ({
      grant,
      rows: roles * this.facts.people.behind(subjectKey(grant.subject)).length,
    }));
    const tooLarge = new Set<Grant>();
    let total = 0;
    for (const { grant, rows } of sizes.sort((a, b) => a.rows - b.rows)) {
      // A grant of one row is Apollo's own way, and takes no more than reading it does.
      total += rows > 1 ? rows : 0;
      if (total <= MAX_ROWS) continue;
      tooLarge.add(grant);
      this.remarks.leftOut.add(
        'grants',
        `With it, groups and wide grants would make over ${count(MAX_ROWS)} rows. Narrow it.`,
        labelOf(grant),
      );
    }
    return tooLarge;
  }

  /** By Apollo's key. A row serves everyone who has that key, so each of them must hold the role. */
  private holdersOf(role: HeldRole, grantsByRole: readonly (readonly Grant[])[]): Map<string, Person> {
    const { people } = this.facts;
    const sets = grantsByRole.map(
      (grants) => new Set(grants.flatMap(({ subject }) => people.behind(subjectKey(subject)))),
    );
    const holds = (person: Person): boolean => sets.every((set) => set.has(person));
    const holders = new Map<string, Person>();
    for (const person of [...(sets[0] ?? [])].filter(holds)) {
      const { key, subject } = person;
      if (key !== null && !people.barred.has(key) && people.byKey.get(key)?.every(holds)) holders.set(key, person);
      else this.remarks.leftOut.add('users', key === null ? UNSTORABLE : NAMESAKE, `${subject.name}: ${role.name}`);
    }
    return holders;
  }

  private leaveAlone(role: HeldRole): void {
    this.keepOnly(role, ({ by }) => by !== null);
    for (const { by, holder, holderKey } of role.rows) {
      if (by !== null && !this.facts.people.byKey.has(holderKey))
        this.remarks.attention.add('grants', STAYS, `${holder}: ${role.name}`);
    }
  }

  private keepOnly({ rows, name, app }: HeldRole, isWanted: (row: RoleRow) => boolean): void {
    const { leaversGifts, apps } = this.facts;
    for (const row of rows.filter(({ id }) => leaversGifts.has(id))) {
      // One that a grant here calls for stays, and stays refused, or a later import would make it outlast that grant.
      if (!isWanted(row) || !apps.follows(app))
        this.remarks.attention.add(
          'grants',
          isWanted(row) ? GIFT_STAYS : LEAVERS_GIFT,
          `${row.holder}: ${name} (by ${row.by})`,
        );
    }
    for (const row of rows) {
      if (isWanted(row)) {
        this.kept++;
        this.holderKeys.add(row.holderKey);
      } else this.ends.push(row);
    }
  }

  private add(role: HeldRole, person: Person): void {
    this.additions.push({ role, person });
    this.holderKeys.add(person.key);
    if (this.removedFrom.get(role.id)?.includes(person.key ?? '')) {
      this.remarks.attention.add('grants', PUT_BACK, `${person.subject.name}: ${role.name}`);
    }
  }

  private remarkOnUnused(): void {
    const { book, apps, now } = this.facts;
    for (const grant of book.all()) {
      if (this.reach.has(grant) || !isLive(grant, now) || !apps.follows(grant.scope.app)) continue;
      this.remarks.leftOut.add('grants', this.whyUnused(grant), labelOf(grant));
    }
  }

  private whyUnused({ subject, role, scope }: Grant): string {
    const gives = (name: string): boolean => CHECKED[name]?.every((it) => this.policy.roleIncludes(role, it)) ?? false;
    if (subject.kind === 'service') return "It is a service's. Apollo's consumers keep the roles that they have there.";
    if (!Object.keys(CHECKED).some(gives))
      return 'Apollo has no such role. Who may read is set by configView.memberOnly.envs.';
    if (scope.cluster && scope.namespace) return 'Apollo has no role for one namespace in one cluster.';
    if (!gives('ModifyNamespace') && !gives('ReleaseNamespace') && Object.keys(scope).some((name) => name !== 'app')) {
      return 'Apollo has no Master of a part of an app.';
    }
    return 'Apollo has no role within it yet. Names are matched exactly.';
  }
}
