import type { Grant } from '../../../api/access.ts';
import { query } from '../../../api/client.ts';
import { ROLE_CONFLICTS } from '../../../api/policies.ts';
import { RevokeButton } from '../../../parts/grants.tsx';
import { HolderName, Origin, ScopeChips } from '../../../parts/names.tsx';
import { Section } from '../../../ui/layout.tsx';
import { type Column, PagedTable } from '../../../ui/table.tsx';
import { access } from '../../../words/access.ts';
import { roles } from '../../../words/roles.ts';

export const CONFLICT_COLUMNS: readonly Column<{ holder: string; grants: readonly Grant[] }>[] = [
  [access.who, ({ holder }) => <HolderName holder={holder} />],
  [
    access.grants,
    ({ grants }) =>
      grants.map((grant) => (
        <div key={grant.id}>
          <span class="chips">
            <Origin grant={grant} /> <ScopeChips scope={grant.scope} /> <RevokeButton grant={grant} />
          </span>
        </div>
      )),
  ],
];

export function Conflicts({ portal }: { portal: string }) {
  return (
    <Section title={roles.conflicts} about={roles.aboutConflicts}>
      <PagedTable
        label={roles.conflicts}
        param="conflicts"
        inputs={portal}
        load={async (page) => (await query(ROLE_CONFLICTS, { portal, ...page })).roleConflicts}
        keyOf={({ holder }) => holder}
        empty={access.nobody}
        columns={CONFLICT_COLUMNS}
      />
    </Section>
  );
}
