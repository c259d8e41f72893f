import type { Grant } from '../../domain/access/grant.ts';
import { GrantIndex } from '../../domain/access/grant-index.ts';
import { ENTER, ENTRY_ROLE } from '../../domain/access/portal-roles.ts';
import type { Principal } from '../../domain/access/principal.ts';
import type { Question } from '../../domain/access/question.ts';
import { isPortalRole } from '../../domain/access/role-ids.ts';
import type { UseWitness } from '../../domain/access/use-witness.ts';
import { EVERYONE } from '../../domain/groups/group.ts';
import { subjectKey } from '../../domain/subject.ts';
import { endOfDay } from '../../domain/usage/last-use.ts';
import { ANYONE, BEGINNING, ENTERING, NAMING_GROUPS, SUPER_ADMIN, useId } from '../../domain/usage/use-record.ts';
import type { CoreNeeds } from '../use-case/environment.ts';

/** Pairs of a grant and a holder. Forgetting them costs only a second look at the store. */
export const MAX_REMEMBERED = 100_000;
/** This many are saved without waiting for the next turn. */
export const SAVED_EARLY = 5000;
/** Reached only while the store takes no writes. A use that finds no room is noted when it next happens. */
export const MAX_UNSAVED = 100_000;
/** Of one super admin between two saves. Beyond it, all of their grants count as used. */
export const MAX_QUESTIONS = 1000;

interface SuperAdminsQuestions {
  readonly principal: Principal;
  readonly at: number;
  readonly questions: Map<string, Question>;
}

/** Notes in memory which access is used, once a day for a grant and a holder, and stores that when it is told to `save`. */
export class UseRecorder implements UseWitness {
  /** What has been noted today, by the key of the person or the service. */
  private readonly noted = new Map<string, Set<string>>();
  private notedCount = 0;
  private dayEnd = 0;
  /** Times, by the id of their record. */
  private readonly unsaved = new Map<string, number>();
  private readonly askedAsSuperAdmin = new Map<string, SuperAdminsQuestions>();
  private saving: Promise<unknown> = Promise.resolve();
  private hasBegun = false;

  constructor(private readonly deps: CoreNeeds<'uses' | 'grants' | 'accessPolicy' | 'clock' | 'scheduler'>) {}

  usedGrant({ subjectKeys }: Principal, { id, subject, role }: Grant): void {
    const holder = subjectKeys[0];
    const at = this.deps.clock.now();
    // The shell and the one user of the `default` profile have no key.
    if (holder === undefined || !this.isFirstToday(holder, id, at)) return;
    this.keep(useId(id, subject.kind === 'group' ? ANYONE : holder), at);
    if (subject.kind === 'group' && subject.uid !== EVERYONE) this.note(holder, subjectKey(subject), at);
    if (role === ENTRY_ROLE) this.note(holder, ENTERING, at);
  }

  /** A grant that would have allowed it too is used as well, since the authority may be taken away. `save` finds those. */
  usedSuperAdmin(principal: Principal, question?: Question): void {
    const [holder, at] = [principal.subjectKeys[0], this.deps.clock.now()];
    if (holder === undefined) return;
    this.note(holder, SUPER_ADMIN, at);
    if (!question) return;
    if (question.permission === ENTER) this.note(holder, ENTERING, at);
    const questions = this.askedAsSuperAdmin.get(holder)?.questions ?? new Map<string, Question>();
    const { permission, on } = question;
    if (questions.size <= MAX_QUESTIONS) questions.set(permission + JSON.stringify(on), { permission, on });
    this.askedAsSuperAdmin.set(holder, { principal, at, questions });
  }

  /** For a portal that is told of their groups though no grant of entry was asked for. */
  toldToPortal({ subjectKeys: [holder] }: Principal): void {
    if (holder !== undefined) this.note(holder, ENTERING, this.deps.clock.now());
  }

  toldOfAllGroups({ subjectKeys: [holder] }: Principal): void {
    if (holder !== undefined) this.note(holder, NAMING_GROUPS, this.deps.clock.now());
  }

  /** For a server's start. Only the first ever counts. */
  async begin(): Promise<void> {
    if (this.hasBegun) return;
    const { uses, clock } = this.deps;
    if ((await uses.timesOf([BEGINNING])).size === 0)
      await uses.insert([{ id: BEGINNING, at: clock.now(), expiresAt: Number.MAX_SAFE_INTEGER }]);
    this.hasBegun = true;
  }

  /** Stores all that has been noted so far. If it fails, the next one makes up for it. */
  save(): Promise<void> {
    const saved = this.saving.then(() => this.saveNoted());
    this.saving = saved.catch(() => {});
    return saved;
  }

  private note(holder: string, what: string, at: number): void {
    if (this.isFirstToday(holder, what, at)) this.keep(useId(what, holder), at);
  }

  private isFirstToday(holder: string, what: string, at: number): boolean {
    if (at >= this.dayEnd || this.notedCount >= MAX_REMEMBERED) this.forget(at);
    if (this.noted.get(holder)?.has(what) || this.unsaved.size >= MAX_UNSAVED) return false;
    this.noted.set(holder, (this.noted.get(holder) ?? new Set<string>()).add(what));
    this.notedCount++;
    return true;
  }

  private forget(now: number): void {
    this.noted.clear();
    this.notedCount = 0;
    this.dayEnd = endOfDay(now);
  }

  private keep(id: string, at: number): void {
    const earlier = this.unsaved.get(id);
    if (earlier !== undefined && at < endOfDay(earlier)) return;
    this.unsaved.set(id, at);
    // A failure is met again, and reported, by the next regular save.
    if (earlier === undefined && this.unsaved.size % SAVED_EARLY === 0) this.save().catch(() => {});
  }

  private async saveNoted(): Promise<void> {
    for (const [holder, asked] of [...this.askedAsSuperAdmin]) await this.noteGrantsOf(holder, asked);
    const uses = [...this.unsaved];
    if (uses.length === 0) return;
    await this.deps.uses.advance(uses);
    for (const [id, at] of uses) if (this.unsaved.get(id) === at) this.unsaved.delete(id);
  }

  private async noteGrantsOf(holder: string, { principal, at, questions }: SuperAdminsQuestions): Promise<void> {
    const { grants, accessPolicy, scheduler } = this.deps;
    // Being a super admin gives none of a portal's own permissions, so those roles are noted like anyone's.
    const held = (await grants.findHeldBy(principal.subjectKeys, at)).filter(({ role }) => !isPortalRole(role));
    this.askedAsSuperAdmin.delete(holder);
    const witness = { usedGrant: (_: Principal, grant: Grant) => this.usedGrant(principal, grant) };
    const index = new GrantIndex(accessPolicy, held, () => false);
    if (questions.size > MAX_QUESTIONS) await scheduler.map(held, (grant) => this.usedGrant(principal, grant));
    else
      await scheduler.map([...questions.values()], (question) => index.tellOfAll(question, false, principal, witness));
  }
}
