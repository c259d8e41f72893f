import { mutate } from '../../api/client.ts';
import { MOVE_USER, SAVE_USER, type User } from '../../api/users.ts';
import { hrefOf, navigate } from '../../router.tsx';
import { FormDialog } from '../../ui/dialog.tsx';
import { PasswordField, SelectField, TextField } from '../../ui/fields.tsx';
import { textOf } from '../../ui/form.tsx';
import { useViewer } from '../../viewer.ts';
import { common } from '../../words/common.ts';
import { users } from '../../words/users.ts';

const profileIn = (values: FormData) => ({ name: textOf(values, 'name'), email: textOf(values, 'email') });

function ProfileFields({ user }: { user?: User }) {
  return (
    <>
      <TextField name="name" label={users.displayName} initial={user?.name === user?.userId ? '' : user?.name} />
      <TextField name="email" label={users.email} initial={user?.email} />
    </>
  );
}

function NewPassword({ label }: { label: string }) {
  return <PasswordField name="password" label={label} hint={users.passwordHint(useViewer().setup.passwordMinLength)} />;
}

async function createUser(values: FormData): Promise<string> {
  const input = { username: textOf(values, 'username'), password: textOf(values, 'password'), ...profileIn(values) };
  const { userId } = (await mutate(SAVE_USER, { input, isCreate: true })).createOrUpdateUser;
  navigate(hrefOf('users', { id: userId }));
  return common.created(userId);
}

export function NewUserDialog() {
  return (
    <FormDialog title={users.newUser} action={common.create} onSubmit={createUser}>
      <TextField name="username" label={users.username} hint={users.usernameHint} required />
      <ProfileFields />
      <NewPassword label={users.password} />
    </FormDialog>
  );
}

export function EditUserDialog({ user }: { user: User }) {
  const submit = async (values: FormData): Promise<string> => {
    await mutate(SAVE_USER, { input: { username: user.userId, ...profileIn(values) }, isCreate: false });
    return common.saved;
  };
  return (
    <FormDialog title={users.editTitle(user.userId)} action={common.save} onSubmit={submit}>
      <ProfileFields user={user} />
    </FormDialog>
  );
}

export function ResetPasswordDialog({ userId }: { userId: string }) {
  const submit = async (values: FormData): Promise<string> => {
    await mutate(SAVE_USER, { input: { username: userId, password: textOf(values, 'password') }, isCreate: false });
    return users.passwordSet(userId);
  };
  return (
    <FormDialog title={users.resetPassword} action={users.resetPassword} onSubmit={submit}>
      <p>{users.resetLoss(userId)}</p>
      <NewPassword label={users.newPassword} />
    </FormDialog>
  );
}

export function MoveUserDialog({ userId, sources }: { userId: string; sources: readonly string[] }) {
  const submit = async (values: FormData): Promise<string> => {
    await mutate(MOVE_USER, { userId, source: textOf(values, 'source') });
    return common.saved;
  };
  return (
    <FormDialog title={users.changeSource} action={users.changeSource} isDestructive onSubmit={submit}>
      <p>{users.moveLoss(userId)}</p>
      <SelectField name="source" label={users.source} choices={sources.map((it) => [it, users.sourceName(it)])} />
    </FormDialog>
  );
}
