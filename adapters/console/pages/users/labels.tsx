import type { ComponentChildren, VNode } from 'preact';
import { ADD_MEMBERS, isLocalGroup, REMOVE_MEMBERS } from '../../api/groups.ts';
import { mutateOn, requireEnded, shownUser } from '../../api/stale.ts';
import { GRANT_AUTHORITY, REVOKE_AUTHORITY, type User } from '../../api/users.ts';
import { MembershipWarning } from '../../parts/managed.tsx';
import { SubjectLink } from '../../parts/names.tsx';
import { DemotionWarnings, OwnerlessWarning, ShutOutWarnings } from '../../parts/ownerless-warning.tsx';
import { suggestLocalGroups } from '../../parts/suggestions.ts';
import { UntoldClients } from '../../parts/untold-clients.tsx';
import { Button } from '../../ui/button.tsx';
import { confirmThen, FormDialog, showDialog } from '../../ui/dialog.tsx';
import { textOf } from '../../ui/form.tsx';
import { Icon } from '../../ui/icon.tsx';
import { Section } from '../../ui/layout.tsx';
import { Picker, type Suggest } from '../../ui/picker.tsx';
import { Empty } from '../../ui/states.tsx';
import { useViewer } from '../../viewer.ts';
import { common } from '../../words/common.ts';
import { groups } from '../../words/groups.ts';
import { ownership } from '../../words/ownership.ts';
import { users } from '../../words/users.ts';
import { LetInDialog } from './holdings.tsx';

const ROLE_USER = 'ROLE_user';

interface TagProps {
  readonly name: string;
  readonly onRemove: (() => void) | false;
  readonly children: ComponentChildren;
}

function Tag({ name, onRemove, children }: TagProps) {
  return (
    <li class="tag">
      {children}
      {onRemove && (
        <button type="button" class="plain" aria-label={`${common.remove}: ${name}`} onClick={onRemove}>
          <Icon name="no" />
        </button>
      )}
    </li>
  );
}

export function Memberships({ user }: { user: User }) {
  const { userId, groups: names } = user;
  const join = async (values: FormData): Promise<string> => {
    const answer = await mutateOn(shownUser(user), ADD_MEMBERS, { group: textOf(values, 'group'), userIds: [userId] });
    const added = answer.addGroupMembers.changedMembers?.length ?? 0;
    return groups.added(added, 1 - added);
  };
  const add = (): void =>
    showDialog(
      <FormDialog title={users.addToGroup} action={common.add} onSubmit={join}>
        <Picker name="group" label={common.kinds.GROUP} suggest={suggestLocalGroups} required />
      </FormDialog>,
    );
  const remove = (group: string): void =>
    confirmThen(
      groups.removeWarning(userId, group),
      async () => {
        const answer = await mutateOn(shownUser(user), REMOVE_MEMBERS, { group, userIds: [userId] });
        requireEnded(!!answer.removeGroupMembers.changedMembers?.length);
      },
      <>
        <OwnerlessWarning after={{ memberships: [{ group, userId }] }} />
        <MembershipWarning userId={userId} group={group} />
        <UntoldClients of={{ group }} />
      </>,
    );
  return (
    <Section title={common.pages.groups} actions={<Button onClick={add}>{users.addToGroup}</Button>}>
      {names.length === 0 && <Empty>{users.noGroups}</Empty>}
      <ul class="chips">
        {names.map((name) => (
          <Tag key={name} name={name} onRemove={isLocalGroup(name) && (() => remove(name))}>
            <SubjectLink kind="GROUP" name={name} />
          </Tag>
        ))}
      </ul>
    </Section>
  );
}

const suggestAuthorities: Suggest = async (keyword) =>
  [...users.builtInAuthorities]
    .filter(([name]) => name.toLowerCase().includes(keyword.toLowerCase()))
    .map(([value, detail]) => ({ value, detail }));

export function Authorities({ user }: { user: User }) {
  const { userId, authorities } = user;
  const { me } = useViewer();
  const grant = async (values: FormData): Promise<string | VNode> => {
    const authority = textOf(values, 'authority').trim();
    const save = () => mutateOn(shownUser(user), GRANT_AUTHORITY, { userId, authority }).then(() => common.saved);
    if (authority !== ROLE_USER) return save();
    return <LetInDialog user={user} title={ownership.letInTitle(userId)} action={ownership.letIn} letIn={save} />;
  };
  const add = (): void =>
    showDialog(
      <FormDialog title={users.addAuthority} action={common.add} onSubmit={grant}>
        <Picker
          name="authority"
          label={users.authority}
          hint={users.authorityHint}
          suggest={suggestAuthorities}
          required
        />
      </FormDialog>,
    );
  const remove = (authority: string): void =>
    confirmThen(
      users.authorityWarning(userId, authority),
      () => mutateOn(shownUser(user), REVOKE_AUTHORITY, { userId, authority }),
      authority === ROLE_USER ? (
        <ShutOutWarnings userIds={[userId]} />
      ) : users.builtInAuthorities.has(authority) ? (
        <DemotionWarnings userIds={[userId]} />
      ) : undefined,
    );
  const mayRemove = (name: string): boolean =>
    me.isSuperAdmin && !(userId === me.userId && users.builtInAuthorities.has(name));
  return (
    <Section title={users.authorities} actions={me.isSuperAdmin && <Button onClick={add}>{users.addAuthority}</Button>}>
      {authorities.length === 0 && <Empty>{users.noAuthorities}</Empty>}
      <ul class="chips">
        {authorities.map((name) => (
          <Tag key={name} name={name} onRemove={mayRemove(name) && (() => remove(name))}>
            {name}
          </Tag>
        ))}
      </ul>
    </Section>
  );
}
