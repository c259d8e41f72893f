import { useState } from 'preact/hooks';
import type { Grant } from '../../api/access.ts';
import type { Scope } from '../../api/graphql.ts';
import { LARGEST_PAGE } from '../../api/paging.ts';
import { useLoad } from '../../api/use-load.ts';
import { SubjectName, scopeText } from '../../parts/names.tsx';
import { setParams, useParam } from '../../router.tsx';
import { Button } from '../../ui/button.tsx';
import { SelectField } from '../../ui/fields.tsx';
import { Badge, Section } from '../../ui/layout.tsx';
import { Loaded } from '../../ui/states.tsx';
import { type Column, Table } from '../../ui/table.tsx';
import { useViewer } from '../../viewer.ts';
import { access } from '../../words/access.ts';
import { common } from '../../words/common.ts';
import { GrantChip } from './grant-chip.tsx';
import { type Holder, keyOfSubject, loadHolders, valuesOf } from './matrix-data.ts';

/** With no value, the column of whatever no grant names. A grant that names none applies in every column. */
function columnFor(heading: string, dimension: string, value?: string): Column<Holder> {
  const applies = ({ scope }: Grant): boolean => scope[dimension] === undefined || scope[dimension] === value;
  return [
    heading,
    ({ grants }) =>
      grants.filter(applies).map((grant) => <GrantChip key={grant.id} grant={grant} dimension={dimension} />),
  ];
}

function Grid({ holders, dimension, permission }: { holders: Holder[]; dimension: string; permission: string }) {
  const roles = useViewer().policy.roles.filter((role) => role.permissions.includes(permission));
  const isShown = (grant: Grant): boolean => !permission || roles.some(({ name }) => name === grant.role);
  const rows = holders.map((it) => ({ ...it, grants: it.grants.filter(isShown) })).filter((it) => it.grants.length > 0);
  const values = valuesOf(holders, dimension);
  const rest = values.length > 0 ? access.anyOther(dimension) : dimension ? access.every(dimension) : common.role;
  const holderColumn: Column<Holder> = [
    access.holder,
    ({ subject, label, isDisabled }) => (
      <>
        <SubjectName {...subject} label={label} />
        {isDisabled && <Badge tone="bad">{common.disabled}</Badge>}
      </>
    ),
  ];
  return (
    <div class="matrix">
      <Table
        label={access.matrix}
        rows={rows}
        keyOf={({ subject }) => keyOfSubject(subject)}
        empty={access.noGrants}
        columns={[
          holderColumn,
          ...values.map((value) => columnFor(value, dimension, value)),
          columnFor(rest, dimension),
        ]}
      />
    </div>
  );
}

/** Holders down the side, the values of one dimension across the top, and in each cell the roles that apply there. */
export function Matrix({ resource, parts }: { resource: Scope; parts: readonly Scope[] }) {
  const viewer = useViewer();
  const dimensions = viewer.policy.dimensions.slice(1).map(({ name }) => name);
  const [chosen, permission] = [useParam('by'), useParam('with')];
  const dimension = dimensions.includes(chosen) ? chosen : (dimensions[0] ?? '');
  const [most, setMost] = useState(LARGEST_PAGE);
  const loading = useLoad(() => loadHolders(parts, most), [parts, most]);
  const filters = (
    <div class="filters">
      <SelectField
        name="with"
        label={access.rolesWith}
        choices={[['', access.anyPermission], ...viewer.resourcePermissions]}
        value={permission}
        onChange={(value) => setParams({ with: value })}
      />
      {dimensions.length > 1 && (
        <SelectField
          name="by"
          label={access.columns}
          choices={dimensions}
          value={dimension}
          onChange={(by) => setParams({ by })}
        />
      )}
    </div>
  );
  return (
    <Section title={access.matrix} about={access.aboutMatrix} actions={filters}>
      {!viewer.mayReview(resource) && <p class="notice">{access.onlyParts(parts.map((part) => scopeText(part)))}</p>}
      <Loaded from={loading}>
        {({ holders, count, hasMore }) => (
          <>
            {hasMore && (
              <div class="notice">
                <p>{access.incomplete(count)}</p>
                <Button onClick={() => setMost(most * 2)}>{access.showMore}</Button>
              </div>
            )}
            <Grid holders={holders} dimension={dimension} permission={permission} />
          </>
        )}
      </Loaded>
      <p class="hint">{access.beyondMatrix(viewer.root)}</p>
    </Section>
  );
}
