import { refusal } from '../../domain/errors.ts';
import { because, type Explanation } from '../../domain/reasons/explanation.ts';
import type { Progress } from '../../domain/transfer/progress.ts';
import type { FileColumn, RowProblem, UserFile, UserRow } from '../../domain/transfer/user-file.ts';
import { type SharedEmail, sharedEmailsAfter } from '../accounts/shared-emails.ts';
import { storeEvent } from '../audit/events.ts';
import type { DeliveredLink } from '../links/link-mails.ts';
import type { Needs } from '../needs.ts';
import { type Call, callerOf } from '../use-case/call.ts';
import { allOf, inPersonIfStrict, superAdmin, withLocalAccounts } from '../use-case/policies.ts';
import type { UseCase } from '../use-case/use-case.ts';
import { withStoredAccounts } from './batches.ts';
import type { BulkInviter } from './bulk-inviter.ts';
import { checkUserRows } from './check-user-rows.ts';
import { hasPassword, type PlannedUser, planUser, type RowAction } from './user-plan.ts';
import type { UserWriter } from './user-writer.ts';

/** In base64 the file must fit a request of 1 MB, and its passwords be hashed before a proxy stops waiting. */
export const REQUEST_LIMITS = { bytes: 700_000, rows: 10_000, passwords: 200, invitations: 200, problems: 1000 };
export const SHELL_LIMITS = {
  bytes: 100_000_000,
  rows: 500_000,
  passwords: Infinity,
  invitations: Infinity,
  problems: Infinity,
};
export const PREVIEW_ROWS = 100;

interface Input {
  readonly file: Uint8Array;
  readonly encoding?: string | undefined;
  readonly columns?: readonly FileColumn[] | undefined;
  readonly dryRun?: boolean | undefined;
  readonly skipInvalid?: boolean | undefined;
  readonly overwrite?: boolean | undefined;
  /** Gatehouse's address. With it, everyone in the file who has no password is invited. */
  readonly inviteTo?: string | undefined;
  /** False invites only those whom the import creates. */
  readonly inviteExisting?: boolean | undefined;
  readonly progress?: Progress | undefined;
}

/** Of an invalid row it gives the line alone, since a password may have slipped into any of its cells. */
export interface PreviewRow {
  readonly line: number;
  readonly action: RowAction;
  readonly username: string | null;
  readonly name: string | null;
  readonly email: string | null;
  readonly enabled: boolean | null;
  readonly groups: readonly string[];
  readonly hasPassword: boolean;
}

/** Unless `applied`, the counts say what would happen. */
export interface UserImportReport {
  readonly applied: boolean;
  readonly format: UserFile['format'];
  readonly encoding: string;
  readonly created: number;
  readonly updated: number;
  readonly kept: number;
  readonly invalid: number;
  readonly withoutPassword: number;
  /** With `inviteTo`, how many are invited. */
  readonly invited: number;
  /** With `inviteTo`, the accounts that were there already and are invited again. */
  readonly invitedAgain: readonly string[];
  /** With `inviteTo`, those that were there already, have yet to join, and are not invited. */
  readonly notInvitedAgain: readonly string[];
  /** Empty unless `applied`. */
  readonly invitations: readonly DeliveredLink[];
  readonly sharedEmails: readonly SharedEmail[];
  readonly newGroups: readonly string[];
  readonly problems: readonly RowProblem[];
  readonly notes: readonly string[];
  /** The notes, with their reasons. */
  readonly remarks: readonly Explanation[];
  readonly rows: readonly PreviewRow[];
}

function preview(rows: readonly UserRow[], plan: readonly PlannedUser[]): PreviewRow[] {
  const byLine = new Map(plan.slice(0, PREVIEW_ROWS).map((planned) => [planned.user.line, planned]));
  return rows.slice(0, PREVIEW_ROWS).map(({ line }) => {
    const { user, action = 'INVALID' } = byLine.get(line) ?? {};
    return {
      line,
      action,
      username: user?.userId ?? null,
      name: user?.name ?? null,
      email: user?.email ?? null,
      enabled: user?.enabled ?? null,
      groups: user?.groups ?? [],
      hasPassword: user !== undefined && hasPassword(user),
    };
  });
}

/** An invitation to an account that exists hands over all that it holds, so those are told apart. */
function invitees(
  plan: readonly PlannedUser[],
  { inviteTo, inviteExisting = true }: Input,
  created?: ReadonlySet<string>,
) {
  const waiting = inviteTo ? plan.filter((it) => it.needsInvitation) : [];
  const isInvited = (it: PlannedUser): boolean =>
    it.action === 'CREATE' ? (created?.has(it.user.userId) ?? true) : inviteExisting && !it.isNamesake;
  const names = (wanted: (it: PlannedUser) => boolean): string[] => waiting.filter(wanted).map((it) => it.user.userId);
  return {
    toInvite: names(isInvited),
    invitedAgain: names((it) => isInvited(it) && it.action !== 'CREATE'),
    notInvitedAgain: names((it) => !isInvited(it)),
  };
}

/** Rejects a file that is past them. */
export function limitsFor(file: Uint8Array, call: Call): typeof REQUEST_LIMITS {
  const limits = callerOf(call).via === 'trusted' ? SHELL_LIMITS : REQUEST_LIMITS;
  if (file.length <= limits.bytes) return limits;
  throw refusal('fileTooLarge', { bytes: limits.bytes });
}

interface Deps
  extends Needs<
    'users' | 'passwordRules' | 'scheduler' | 'defences' | 'accountManager' | 'auditTrail' | 'userFileReader'
  > {
  userWriter: UserWriter;
  bulkInviter: BulkInviter;
}

export class ImportUsers implements UseCase<Input, UserImportReport> {
  readonly policy = allOf(superAdmin, withLocalAccounts, inPersonIfStrict);

  constructor(private readonly deps: Deps) {}

  async run(input: Input, call: Call): Promise<UserImportReport> {
    const limits = limitsFor(input.file, call);
    const { file, rowCount, rows, plan, problems } = await this.plan(input, limits.rows, call);
    const having = (action: RowAction) => plan.filter((it) => it.action === action).map((it) => it.user);
    const [fresh, changed, kept] = [having('CREATE'), having('UPDATE'), having('KEEP').length];
    const written = [...fresh, ...changed];
    if (written.filter((user) => user.password !== undefined).length > limits.passwords) {
      throw refusal('tooManyPlainPasswords', { most: limits.passwords });
    }
    if (invitees(plan, input).toInvite.length > limits.invitations) {
      throw refusal('tooManyInvitations', { most: limits.invitations });
    }
    const newGroups = (await this.deps.userWriter.findGroups(written)).missing;
    const emailChanges = written.map(({ userId, email }, i) => ({ userId, email, isNew: i < fresh.length }));
    const sharedEmails = await sharedEmailsAfter(this.deps.users, emailChanges);
    const invalid = rowCount - written.length - kept;
    const enabled = plan.filter((it) => it.action === 'UPDATE' && it.isEnabledAgain).length;
    const remarks = [...file.notes, ...(enabled > 0 ? [because('enablesAgain', { count: enabled })] : [])];
    const applied = !input.dryRun && (invalid === 0 || input.skipInvalid === true);
    const counts = { created: fresh.length, updated: changed.length };
    let created: ReadonlySet<string> | undefined;
    if (applied) {
      const after = { from: file.format, ...counts, kept, invalid };
      await this.deps.auditTrail.job(call, storeEvent('data.imported', after), async () => {
        await this.deps.userWriter.createGroups(newGroups, call);
        const groups = (await this.deps.userWriter.findGroups(written)).found;
        created = new Set(await this.deps.userWriter.create(fresh, groups, call, input.progress));
        counts.created = created.size;
        counts.updated = await this.deps.userWriter.update(changed, groups, call, input.progress);
      });
    }
    const { toInvite, ...existing } = invitees(plan, input, created);
    const invitations =
      applied && input.inviteTo
        ? await this.deps.bulkInviter.invite(toInvite, input.inviteTo, call, input.progress)
        : [];
    return {
      applied,
      format: file.format,
      encoding: file.encoding,
      ...counts,
      kept: rowCount - counts.created - counts.updated - invalid,
      invalid,
      withoutPassword: fresh.filter((user) => !hasPassword(user)).length,
      invited: applied ? invitations.length : toInvite.length,
      ...existing,
      invitations,
      sharedEmails,
      newGroups,
      problems: problems.slice(0, limits.problems),
      notes: remarks.map(({ message }) => message),
      remarks,
      rows,
    };
  }

  /** Keeps no row as it was read, so that their memory is free before the writing starts. */
  private async plan(
    { file: bytes, encoding, columns, overwrite = false, progress }: Input,
    maxRows: number,
    call: Call,
  ) {
    const { rows, ...file } = await this.deps.userFileReader.read(bytes, { encoding, columns, maxRows });
    const { users, problems } = await checkUserRows(rows, this.deps.passwordRules, this.deps.scheduler);
    const planner = { overwrite, by: callerOf(call), defences: this.deps.defences };
    const plan: PlannedUser[] = [];
    for await (const batch of withStoredAccounts(users, this.deps.accountManager)) {
      const planned = batch.map(([user, account]) => ({ ...planUser(user, account, planner), account }));
      plan.push(...(await this.deps.userWriter.withoutConflicts(planned)));
      progress?.('Checking rows', plan.length, users.length);
    }
    const all = [...problems, ...plan.flatMap((it) => it.problem ?? [])].sort((a, b) => a.line - b.line);
    return { file, rowCount: rows.length, rows: preview(rows, plan), plan, problems: all };
  }
}
