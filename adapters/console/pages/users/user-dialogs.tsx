import { useState } from 'preact/hooks';
import { mutate, query } from '../../api/client.ts';
import { mutateOn, requireSameRecord, requireUnchanged, shownUser } from '../../api/stale.ts';
import type { ManagedUser } from '../../api/users.ts';
import { FIND_USER, GENERATE_PASSWORD, MOVE_USER, SAVE_USER, type User } from '../../api/users.ts';
import { useEdit } from '../../parts/use-edit.ts';
import { hrefOf, navigate } from '../../router.tsx';
import { Button } from '../../ui/button.tsx';
import { FormDialog } from '../../ui/dialog.tsx';
import { Checkbox, PasswordField, SelectField, TextField } from '../../ui/fields.tsx';
import { textOf } from '../../ui/form.tsx';
import { toastError } from '../../ui/toast.tsx';
import { useWarnings } from '../../ui/warnings.tsx';
import { useViewer } from '../../viewer.ts';
import { common } from '../../words/common.ts';
import { ownership } from '../../words/ownership.ts';
import { users } from '../../words/users.ts';
import { Holdings, requireHoldingsAsShown } from './holdings.tsx';
import { warnOfEmail } from './shared-emails.ts';

const profileIn = (values: FormData) => ({
  name: textOf(values, 'name'),
  givenName: textOf(values, 'givenName'),
  familyName: textOf(values, 'familyName'),
  email: textOf(values, 'email'),
});

/** With no display name, the API gives the username. */
const profileOf = ({ userId, name, givenName, familyName, email }: User) => ({
  name: name === userId ? '' : name,
  givenName,
  familyName,
  email,
});

export function ProfileFields({ user, emailObstacle }: { user?: User; emailObstacle?: string | undefined }) {
  return (
    <>
      <TextField name="name" label={users.displayName} initial={user && profileOf(user).name} />
      <div class="fields">
        <TextField name="givenName" label={users.givenName} initial={user?.givenName} />
        <TextField name="familyName" label={users.familyName} initial={user?.familyName} />
      </div>
      <TextField
        name="email"
        label={users.email}
        initial={user?.email}
        hint={emailObstacle}
        readOnly={!!emailObstacle}
      />
    </>
  );
}

const passwordIn = (values: FormData) => ({
  password: textOf(values, 'password'),
  mustChangePassword: values.has('mustChange'),
});

/** A generated one is shown, since it must be passed on, and is to be changed. */
function NewPassword({ label }: { label: string }) {
  const { passwordMinLength, isStrict } = useViewer().setup;
  const [generated, setGenerated] = useState('');
  const generate = () =>
    query(GENERATE_PASSWORD, {}).then((answer) => setGenerated(answer.generatedPassword), toastError);
  const field = { name: 'password', label, hint: users.passwordHint(passwordMinLength) };
  return (
    <div class="new-password">
      {generated ? <TextField key={generated} {...field} initial={generated} required /> : <PasswordField {...field} />}
      <Button onClick={generate}>{users.generate}</Button>
      {isStrict ? (
        <p class="hint">{users.alwaysChanged}</p>
      ) : (
        <Checkbox key={generated} name="mustChange" label={users.requireChange} isInitiallyChecked={!!generated} />
      )}
    </div>
  );
}

export function NewUserDialog() {
  const warnings = useWarnings(users.goOnAnyway);
  const create = async (values: FormData): Promise<string | null> => {
    const input = { username: textOf(values, 'username'), ...passwordIn(values), ...profileIn(values) };
    if (warnings.isHeldBack(await warnOfEmail(input.username, input.email))) return null;
    const { userId } = (await mutate(SAVE_USER, { input, isCreate: true })).createOrUpdateUser;
    navigate(hrefOf('users', { id: userId }));
    return common.created(userId);
  };
  return (
    <FormDialog title={users.newUser} action={warnings.action ?? common.create} onSubmit={create}>
      <TextField name="username" label={users.username} hint={users.usernameHint} required />
      <ProfileFields />
      <NewPassword label={users.password} />
      {warnings.notices}
    </FormDialog>
  );
}

export function EditUserDialog({ user, emailObstacle }: { user: User; emailObstacle: string | undefined }) {
  const { userId, uid } = user;
  const edit = useEdit(
    { name: users.displayName, givenName: users.givenName, familyName: users.familyName, email: users.email },
    profileOf(user),
  );
  const submit = async (values: FormData): Promise<string | null> => {
    const present = requireSameRecord(shownUser(user), (await query(FIND_USER, { userId })).user);
    const typed = profileIn(values);
    const warnings = typed.email === (user.email ?? '') ? [] : await warnOfEmail(userId, typed.email);
    const changes = edit.changesTo(profileOf(present), typed, () => warnings);
    if (changes) await mutate(SAVE_USER, { input: { username: userId, uid, ...changes }, isCreate: false });
    return changes && common.saved;
  };
  return (
    <FormDialog title={users.editTitle(userId)} action={edit.action ?? common.save} onSubmit={submit}>
      <ProfileFields user={user} emailObstacle={emailObstacle} />
      {edit.notices}
    </FormDialog>
  );
}

export function ResetPasswordDialog({ user }: { user: User }) {
  const { userId, uid } = user;
  const submit = async (values: FormData): Promise<string> => {
    await mutateOn(shownUser(user), SAVE_USER, {
      input: { username: userId, uid, ...passwordIn(values) },
      isCreate: false,
    });
    return users.passwordSet(userId);
  };
  return (
    <FormDialog title={users.resetPassword} action={users.resetPassword} isDestructive onSubmit={submit}>
      <p>{users.resetLoss(userId)}</p>
      <NewPassword label={users.newPassword} />
    </FormDialog>
  );
}

export function MoveUserDialog({ user, sources }: { user: ManagedUser; sources: readonly string[] }) {
  const { userId } = user;
  const hindrance = user.enabled && user.standing?.hindrance;
  const mayLetIn = hindrance === 'SOURCE_OFF' || hindrance === 'NOT_ADMITTED';
  const warnings = useWarnings(users.goOnAnyway);
  const submit = async (values: FormData): Promise<string | null> => {
    const present = requireSameRecord(shownUser(user), (await query(FIND_USER, { userId })).user);
    requireUnchanged(userId, user.source, present.source);
    const source = textOf(values, 'source');
    if (warnings.isHeldBack(source === 'local' ? await warnOfEmail(userId, present.email) : [])) return null;
    if (mayLetIn) await requireHoldingsAsShown(user, values);
    await mutate(MOVE_USER, { userId, source });
    return common.saved;
  };
  return (
    <FormDialog
      title={users.changeSource}
      action={warnings.action ?? users.changeSource}
      isDestructive
      onSubmit={submit}
    >
      <p>{users.moveLoss(userId)}</p>
      <SelectField name="source" label={users.source} choices={sources.map((it) => [it, users.sourceName(it)])} />
      {mayLetIn && (
        <>
          <p>{ownership.aboutEnabling}</p>
          <Holdings user={user} />
        </>
      )}
      {warnings.notices}
    </FormDialog>
  );
}
