import { useState } from 'preact/hooks';
import { groupBy } from '../../../../../domain/lists.ts';
import { type AccessChanges, asPolicy, type PortalPolicyDefinition } from '../../../api/policies.ts';
import { PORTAL, type PortalWithPolicy } from '../../../api/portals.ts';
import { isSame } from '../../../api/stale.ts';
import { ManagedWarning } from '../../../parts/managed.tsx';
import { HolderName, scopeText } from '../../../parts/names.tsx';
import { FormDialog } from '../../../ui/dialog.tsx';
import { Checkbox } from '../../../ui/fields.tsx';
import { Badge, Excerpt } from '../../../ui/layout.tsx';
import { Table } from '../../../ui/table.tsx';
import { access } from '../../../words/access.ts';
import { common } from '../../../words/common.ts';
import { editor } from '../../../words/role-editor.ts';
import { renamesBetween } from './policy-parts.ts';
import { previewPolicy, savePolicy } from './save-policy.ts';

function ChangeTable({ title, changes }: { title: string; changes: AccessChanges['gains'] }) {
  const rows = [...groupBy(changes, ({ holder, scope }) => JSON.stringify([holder, scope]))].map(([key, all]) => {
    const { [PORTAL]: _, ...part } = all[0]?.scope ?? {};
    const named = (ifOwner: boolean): string[] =>
      all
        .filter((it) => it.ifOwner === ifOwner)
        .map(({ permission, isRole }) => (isRole ? editor.bareRole(permission) : permission));
    return { key, holder: all[0]?.holder ?? '', part, permissions: named(false), ifOwner: named(true) };
  });
  if (rows.length === 0) return null;
  return (
    <div>
      <h3>
        {title} <Badge>{new Set(rows.map(({ holder }) => holder)).size}</Badge>
      </h3>
      <Excerpt label={title}>
        <Table
          label={title}
          rows={rows}
          keyOf={({ key }) => key}
          empty={null}
          columns={[
            [access.who, ({ holder }) => <HolderName holder={holder} />],
            [common.permissions, access.permissionList],
            [access.where, ({ part }) => (Object.keys(part).length > 0 ? scopeText(part) : editor.wholePortal)],
          ]}
        />
      </Excerpt>
    </div>
  );
}

interface Props {
  readonly portal: PortalWithPolicy;
  readonly policy: PortalPolicyDefinition;
  readonly changes: AccessChanges;
  onSaved(): void;
}

/** It saves only what it has shown. */
export function ChangesDialog({ portal, policy, changes, onSaved }: Props) {
  const [[shown, turn], setShown] = useState([changes, 0] as const as readonly [AccessChanges, number]);
  const { gains, losses, hasMore, endedGrants, conflicts } = shown;
  const save = async (values: FormData): Promise<string> => {
    if (endedGrants > 0 && !values.has('force')) throw new Error(editor.tickToEnd);
    const present = await previewPolicy(portal, policy);
    if (!isSame(present, shown)) {
      setShown([present, turn + 1]);
      throw new Error(editor.effectChanged);
    }
    await savePolicy(portal, policy, endedGrants > 0);
    onSaved();
    return editor.saved;
  };
  const together = conflicts.items.map(({ holder, roles }) => `${holder} (${roles.join(', ')})`);
  return (
    <FormDialog
      title={editor.saveTitle}
      action={common.save}
      isWide
      isDestructive={endedGrants + losses.length > 0}
      onSubmit={save}
    >
      {renamesBetween(asPolicy(portal.policy), policy).map(([from, to]) => (
        <p key={to}>{editor.willRename(from, to)}</p>
      ))}
      {gains.length + losses.length === 0 && <p>{editor.nobodyAffected}</p>}
      <ChangeTable title={editor.losses} changes={losses} />
      <ChangeTable title={editor.gains} changes={gains} />
      <ManagedWarning by={portal.policyManagedBy} />
      {hasMore && <p class="notice">{editor.moreChanges}</p>}
      {together.length > 0 && <p class="notice warning">{editor.willConflict(common.someOf(together))}</p>}
      {endedGrants > 0 && (
        <>
          <p class="notice warning">{editor.endsGrants(endedGrants)}</p>
          <Checkbox key={turn} name="force" label={editor.endThem} />
        </>
      )}
    </FormDialog>
  );
}
