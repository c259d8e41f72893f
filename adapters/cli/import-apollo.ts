import type { Command } from 'commander';
import { trustedCall } from '../../application/call.ts';
import type { ApolloReport } from '../../application/transfer/apollo/import-apollo.ts';
import type { Remark } from '../../application/transfer/apollo/job.ts';
import { count } from '../../application/transfer/batches.ts';
import { withSettingFlags } from './options.ts';
import { DRY_RUN, type JobFlags, runJob, table, withJobFlags } from './transfer-job.ts';

interface Flags extends JobFlags {
  readonly source?: string;
  readonly merge?: boolean;
  readonly overwrite?: boolean;
}

const SHOWN_NAMES = 10;
const RECOVER = '\n  gatehouse user passwd apollo --super-admin';

/** A super admin of an outside source gets in only once that source is set up, so the other way is always named. */
function wayIn(superAdmins: readonly string[]): string {
  return superAdmins.length > 0
    ? `Super admins who can sign in: ${some(superAdmins)}. If none of them is at hand, run:${RECOVER}`
    : `No super admin can sign in, and a store that has users gets no first administrator. To get in, run:${RECOVER}`;
}

function some(names: readonly string[], total = names.length): string {
  const more = total > SHOWN_NAMES ? ` and ${count(total - SHOWN_NAMES)} more` : '';
  return names.slice(0, SHOWN_NAMES).join(', ') + more;
}

function section(title: string, lines: readonly string[]): string[] {
  // Names come from another program's database, and must not steer the terminal.
  return lines.length > 0 ? ['', title, ...lines.map((line) => `  ${line.replace(/\p{Cc}/gu, '\ufffd')}`)] : [];
}

function remarkLines(remarks: readonly Remark[]): string[] {
  return remarks.flatMap((it) => [`${it.kind} (${count(it.count)}): ${it.message}`, `  ${some(it.names, it.count)}`]);
}

function settingLines({ settings }: ApolloReport): string[] {
  const keysByNote = new Map<string, string[]>();
  for (const { key, note } of settings) keysByNote.set(note, [...(keysByNote.get(note) ?? []), key]);
  return [...keysByNote].flatMap(([note, keys]) => [keys.join(', '), `  ${note}`]);
}

function describe(report: ApolloReport, store: string): string[] {
  const { applied, counts, superAdmins } = report;
  return [
    ...table([
      ['', applied ? 'created' : 'to create', applied ? 'updated' : 'to update', 'kept', 'left out'],
      ...Object.entries(counts).map(([kind, it]) => [kind, it.created, it.updated, it.kept, it.leftOut]),
    ]),
    ...section('Left out', remarkLines(report.leftOut)),
    ...section('Needs attention', remarkLines(report.attention)),
    ...section("Apollo's settings", settingLines(report)),
    '',
    applied ? `Imported into ${store}.` : DRY_RUN,
    wayIn(superAdmins),
  ];
}

async function importApollo(url: string, flags: Flags): Promise<void> {
  const { source, merge, overwrite, dryRun } = flags;
  const input = { url, password: process.env.MYSQL_PWD, source, merge, overwrite, dryRun };
  await runJob(
    flags,
    (useCases, progress) => useCases.importApollo({ ...input, progress }, trustedCall('(shell)')),
    describe,
  );
}

export function addImportApolloCommand(parent: Command): void {
  const command = parent
    .command('apollo')
    .description("copy users, apps, roles, consumers and tokens from an Apollo portal's database, which is only read")
    .argument('<url>', 'mysql://USER:PASSWORD@HOST:PORT/ApolloPortalDB; the password may be in MYSQL_PWD instead')
    .option('--dry-run', 'report, and write nothing')
    .option('--source <name>', 'ldap, oidc or cas: how those sign in who have no password in Apollo')
    .option('--merge', "accounts, services and apps that are here already are the same as Apollo's of that name")
    .option('--overwrite', "as --merge, and accounts also take Apollo's password, name, email and enabled");
  withSettingFlags(withJobFlags(command), 'policy').action(importApollo);
}
