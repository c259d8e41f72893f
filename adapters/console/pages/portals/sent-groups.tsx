import type { Portal } from '../../api/portals.ts';
import { ManagedWarning } from '../../parts/managed.tsx';
import { useEdit } from '../../parts/use-edit.ts';
import { Button } from '../../ui/button.tsx';
import { FormDialog, showDialog } from '../../ui/dialog.tsx';
import { Checkbox, LinesField } from '../../ui/fields.tsx';
import { linesOf } from '../../ui/form.tsx';
import { Facts, Section } from '../../ui/layout.tsx';
import { useViewer } from '../../viewer.ts';
import { common } from '../../words/common.ts';
import { sentGroups } from '../../words/sent-groups.ts';
import { changePortal } from './change-portal.ts';

const LABELS = { groupFilter: sentGroups.filter, limitGroupList: sentGroups.limit };

function SentGroupsDialog({ portal }: { portal: Portal }) {
  const edit = useEdit(LABELS, portal);
  const save = (values: FormData): Promise<string | null> =>
    changePortal(portal, (present) =>
      edit.changesTo(present, {
        groupFilter: linesOf(values, 'groupFilter'),
        limitGroupList: values.has('limitGroupList'),
      }),
    );
  return (
    <FormDialog title={sentGroups.title} action={edit.action ?? common.save} onSubmit={save}>
      <LinesField
        name="groupFilter"
        label={sentGroups.filter}
        hint={sentGroups.filterHint}
        initial={portal.groupFilter}
      />
      <Checkbox name="limitGroupList" label={sentGroups.limit} isInitiallyChecked={portal.limitGroupList} />
      <ManagedWarning by={portal.managedBy} />
      {edit.notices}
    </FormDialog>
  );
}

function Filter({ groupFilter }: Pick<Portal, 'groupFilter'>) {
  if (groupFilter.length === 0) return sentGroups.none;
  if (groupFilter.includes('*')) return sentGroups.all;
  return (
    <>
      {groupFilter.map((entry) => (
        <div key={entry} class="address">
          <bdi>{entry}</bdi>
        </div>
      ))}
    </>
  );
}

export function SentGroups({ portal }: { portal: Portal }) {
  const edit = useViewer().configures && (
    <Button about={sentGroups.title} onClick={() => showDialog(<SentGroupsDialog portal={portal} />)}>
      {common.edit}
    </Button>
  );
  return (
    <Section title={sentGroups.title} about={sentGroups.about} actions={edit}>
      <Facts
        of={[
          [sentGroups.filter, <Filter key="filter" groupFilter={portal.groupFilter} />],
          [sentGroups.largeList, portal.limitGroupList ? sentGroups.isLeftOut : sentGroups.isSent],
        ]}
      />
    </Section>
  );
}
