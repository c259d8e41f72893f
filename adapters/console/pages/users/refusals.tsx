import { query } from '../../api/client.ts';
import { useLoad } from '../../api/use-load.ts';
import { REFUSALS } from '../../api/users.ts';
import { ScopeChips } from '../../parts/names.tsx';
import { Section } from '../../ui/layout.tsx';
import { Loaded } from '../../ui/states.tsx';
import { Table } from '../../ui/table.tsx';
import { Time } from '../../ui/time.tsx';
import { audit } from '../../words/audit.ts';
import { inWords } from '../../words/portals.ts';
import { explained } from '../../words/reasons.ts';
import { refusals } from '../../words/refusals.ts';

export function Refusals({ userId }: { userId: string }) {
  return (
    <Section title={refusals.title} about={refusals.about}>
      <Loaded from={useLoad(async () => (await query(REFUSALS, { userId })).refusals, userId)}>
        {(rows) => (
          <Table
            label={refusals.title}
            rows={rows}
            keyOf={(row) => `${rows.indexOf(row)}`}
            empty={refusals.none}
            columns={[
              [audit.time, ({ refusedAt }) => <Time at={refusedAt} />],
              [
                refusals.where,
                ({ step, permission, scope }) => (
                  <>
                    {refusals.steps[step]} {scope && <ScopeChips scope={scope} isBare />}{' '}
                    {permission && <small>{inWords(permission)}</small>}
                  </>
                ),
              ],
              [refusals.cause, ({ cause }) => explained(cause)],
              [refusals.remedy, ({ remedy }) => explained(remedy)],
            ]}
          />
        )}
      </Loaded>
    </Section>
  );
}
