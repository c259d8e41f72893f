import type { Command } from 'commander';
import type { ApolloReport } from '../../application/transfer/apollo/import-apollo.ts';
import { describeScope } from '../../domain/access/scope.ts';
import { addTo } from '../../domain/lists.ts';
import { withSettingFlags } from './options.ts';
import { remarkLines, section, some } from './report-lines.ts';
import { DRY_RUN, type JobFlags, runJob, table, withJobFlags } from './transfer-job.ts';

interface Flags extends JobFlags {
  readonly source?: string;
  readonly keepPasswords?: boolean;
  readonly keepReads?: boolean;
  readonly merge?: boolean;
  readonly overwrite?: boolean;
}

const RECOVER = '\n  gatehouse user passwd apollo --super-admin';

/** A super admin of an outside source gets in only once that source is set up, so the other way is always named. */
function wayIn(superAdmins: readonly string[]): string {
  return superAdmins.length > 0
    ? `Super admins who can sign in: ${some(superAdmins)}. If none of them is at hand, run:${RECOVER}`
    : `No super admin can sign in, and a store that has users gets no first administrator. To get in, run:${RECOVER}`;
}

function settingLines({ settings }: ApolloReport): string[] {
  const keysByNote = new Map<string, string[]>();
  for (const { key, note } of settings) addTo(keysByNote, note, key);
  return [...keysByNote].flatMap(([note, keys]) => [keys.join(', '), `  ${note}`]);
}

function readLines({ reads, readsKept }: ApolloReport): string[] {
  const places = new Map<string, string[]>();
  for (const { to, on } of reads) addTo(places, to, `{${describeScope(on)}}`);
  const title = readsKept
    ? 'Reads that are kept, as grants of Viewer'
    : 'Reads that are lost here (--keep-reads grants them)';
  return section(
    title,
    [...places].map(([to, scopes]) => `${to}: ${some(scopes)}`),
  );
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
    ...readLines(report),
    ...section("Apollo's settings", settingLines(report)),
    ...section('Good to know', report.notes),
    '',
    applied ? `Imported into ${store}.` : DRY_RUN,
    wayIn(superAdmins),
  ];
}

async function importApollo(url: string, flags: Flags): Promise<void> {
  const { source, keepPasswords, keepReads, merge, overwrite, dryRun } = flags;
  const input = { url, password: process.env.MYSQL_PWD, source, keepPasswords, keepReads, merge, overwrite, dryRun };
  await runJob(flags, (useCases, progress) => useCases.importApollo({ ...input, progress }), describe);
}

export function addImportApolloCommand(parent: Command): void {
  const command = parent
    .command('apollo')
    .description("copy users, apps, roles, consumers and tokens from an Apollo portal's database, which is only read")
    .argument('<url>', 'mysql://USER:PASSWORD@HOST:PORT/ApolloPortalDB; the password may be in MYSQL_PWD instead')
    .option('--dry-run', 'report, and write nothing')
    .option('--source <name>', 'ldap, oidc or cas: how people sign in to Apollo; its old passwords then stay out')
    .option('--keep-passwords', 'with --source, those who have a password in Apollo keep it, as local users')
    .option('--keep-reads', 'grant what could be read in Apollo without a role')
    .option('--merge', "accounts, services and apps that are here already are the same as Apollo's of that name")
    .option('--overwrite', "as --merge, and accounts also take Apollo's password, name, email and enabled");
  withSettingFlags(withJobFlags(command), 'policy').action(importApollo);
}
