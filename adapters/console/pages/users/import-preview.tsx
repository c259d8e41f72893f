import type { ImportReport } from '../../api/import.ts';
import { OwnerlessWarning } from '../../parts/ownerless-warning.tsx';
import { Badge, Excerpt, Facts } from '../../ui/layout.tsx';
import { Table } from '../../ui/table.tsx';
import { common } from '../../words/common.ts';
import { importing } from '../../words/import.ts';
import { links } from '../../words/links.ts';
import { explained } from '../../words/reasons.ts';
import { users } from '../../words/users.ts';
import { sharedEmailWarnings } from './shared-emails.ts';

const TONES = { CREATE: 'good', UPDATE: 'good', KEEP: '', INVALID: 'bad' } as const;

function Outcome({ action, enabled }: ImportReport['rows'][number]) {
  return (
    <span class="chips">
      <Badge tone={TONES[action]}>{importing.actions[action]}</Badge>
      {enabled === false && <Badge>{common.disabled}</Badge>}
    </span>
  );
}

export function ImportPreview({ report }: { report: ImportReport }) {
  const { created, updated, kept, invalid, withoutPassword, invited, newGroups, remarks, problems, rows } = report;
  const { CREATE, UPDATE, KEEP, INVALID } = importing.actions;
  const userIds = rows.flatMap((row) => (row.action === 'UPDATE' && row.enabled === false && row.username) || []);
  const enabling = remarks.find(({ reason }) => reason === 'enablesAgain');
  return (
    <>
      <div role="status">
        <h3>{importing.nothingYet}</h3>
      </div>
      <Facts
        of={[
          [CREATE, `${created}`],
          [UPDATE, `${updated}`],
          [KEEP, `${kept}`],
          [INVALID, `${invalid}`],
          [importing.encoding, report.encoding],
        ]}
      />
      <div class="hint">
        {invited > 0 ? (
          <p>{links.toInvite(invited)}</p>
        ) : (
          withoutPassword > 0 && <p>{importing.withoutPassword(withoutPassword)}</p>
        )}
        {report.notInvitedAgain.length > 0 && <p>{links.notInvitedAgain(common.someOf(report.notInvitedAgain))}</p>}
        {newGroups.length > 0 && <p>{importing.newGroups(newGroups)}</p>}
        <p>
          {remarks
            .filter((it) => it !== enabling)
            .map(explained)
            .join(' ')}
        </p>
      </div>
      {[...(enabling ? [explained(enabling)] : []), ...sharedEmailWarnings(report.sharedEmails)].map((warning) => (
        <p key={warning} class="notice warning" role="alert">
          {warning}
        </p>
      ))}
      {userIds.length > 0 && <OwnerlessWarning key={`${userIds}`} after={{ userIds }} />}
      {problems.length > 0 && (
        <Excerpt label={importing.problems}>
          {problems.map(({ line, column, ...why }) => (
            <p key={`${line} ${column}`} class="fault">
              {importing.place(line, column)}
              {explained(why)}
            </p>
          ))}
        </Excerpt>
      )}
      <Excerpt label={importing.rows}>
        <Table
          label={importing.rows}
          rows={rows}
          keyOf={({ line }) => `${line}`}
          empty={importing.noRows}
          columns={[
            [users.username, ({ username }) => username ?? '—'],
            [users.displayName, ({ name }) => name],
            [users.email, ({ email }) => email],
            [common.pages.groups, ({ groups }) => common.someOf(groups)],
            [importing.line, ({ line }) => line],
            [importing.outcome, (row) => <Outcome {...row} />],
          ]}
        />
      </Excerpt>
      {rows.length < created + updated + kept + invalid && <p class="hint">{importing.firstRows(rows.length)}</p>}
    </>
  );
}
