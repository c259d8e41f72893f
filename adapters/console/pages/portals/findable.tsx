import { mutate } from '../../api/client.ts';
import { ENTRY_ROLE, type Portal, SET_FINDABLE } from '../../api/portals.ts';
import { ManagedWarning } from '../../parts/managed.tsx';
import { Button } from '../../ui/button.tsx';
import { FormDialog, showDialog } from '../../ui/dialog.tsx';
import { Section } from '../../ui/layout.tsx';
import { useViewer } from '../../viewer.ts';
import { common } from '../../words/common.ts';
import { requests } from '../../words/requests.ts';
import { presentPortal } from './change-portal.ts';

/** Whether "Ask for access" suggests the portal to people who may not enter it. */
export function Findable({ portal }: { portal: Portal }) {
  const findable = !portal.findable;
  const action = findable ? requests.letBeFound : requests.hide;
  const save = async (): Promise<string> => {
    await presentPortal(portal);
    await mutate(SET_FINDABLE, { name: portal.name, findable });
    return common.saved;
  };
  const change = (): void =>
    showDialog(
      <FormDialog title={action} action={common.save} onSubmit={save}>
        <p>{findable ? requests.willBeFound : requests.willBeHidden}</p>
        <ManagedWarning by={portal.managedBy} />
      </FormDialog>,
    );
  const mayChange = useViewer().mayGrant(ENTRY_ROLE, portal.scope);
  return (
    <Section title={requests.forEntry} actions={mayChange && <Button onClick={change}>{action}</Button>}>
      <p>{portal.findable ? requests.isFindable : requests.isHidden}</p>
    </Section>
  );
}
