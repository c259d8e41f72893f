import { mutate } from '../../api/client.ts';
import { CHANGE_PASSWORD } from '../../api/users.ts';
import { Entitlements } from '../../parts/grants.tsx';
import { OfflineAccess } from '../../parts/offline-access.tsx';
import { Profile } from '../../parts/profile.tsx';
import { Sessions } from '../../parts/sessions.tsx';
import { Tokens } from '../../parts/tokens.tsx';
import { Button } from '../../ui/button.tsx';
import { FormDialog, showDialog } from '../../ui/dialog.tsx';
import { PasswordField } from '../../ui/fields.tsx';
import { InputError, textOf } from '../../ui/form.tsx';
import { Heading } from '../../ui/layout.tsx';
import { useViewer } from '../../viewer.ts';
import { account } from '../../words/account.ts';
import { common } from '../../words/common.ts';
import { users } from '../../words/users.ts';
import { RequestNews } from '../requests/request-news.tsx';
import { ReviewNews } from '../reviews/review-news.tsx';
import { MyPortals } from './my-portals.tsx';
import { NextSteps } from './next-steps.tsx';
import { SecondFactors } from './second-factors.tsx';

async function changePassword(values: FormData): Promise<string> {
  const newPassword = textOf(values, 'newPassword');
  if (newPassword !== textOf(values, 'repeated')) throw new InputError(account.passwordsDiffer, 'repeated');
  await mutate(CHANGE_PASSWORD, { currentPassword: textOf(values, 'currentPassword'), newPassword });
  return account.passwordChanged;
}

function PasswordDialog() {
  const hint = users.passwordHint(useViewer().setup.passwordMinLength);
  return (
    <FormDialog title={account.changePassword} action={account.changePassword} onSubmit={changePassword}>
      <p>{account.endsOtherSessions}</p>
      <PasswordField name="currentPassword" label={account.currentPassword} isCurrent />
      <PasswordField name="newPassword" label={users.newPassword} hint={hint} />
      <PasswordField name="repeated" label={account.repeatPassword} />
    </FormDialog>
  );
}

export function AccountPage() {
  const { me, hasAccounts, hasLocalAccounts } = useViewer();
  return (
    <>
      <Heading title={common.pages.account}>
        {hasLocalAccounts && me.standing?.hasPassword && (
          <Button onClick={() => showDialog(<PasswordDialog />)}>{account.changePassword}</Button>
        )}
      </Heading>
      {!hasAccounts && <p class="notice">{account.noSignIn}</p>}
      {hasAccounts && me.isSuperAdmin && <NextSteps />}
      {hasAccounts && <RequestNews />}
      <ReviewNews />
      <MyPortals />
      <Profile user={me} more={[[common.pages.groups, me.groups.join(', ')]]} />
      {hasAccounts && <SecondFactors />}
      <Entitlements userId={me.userId} title={account.whatIMayDo} />
      {hasAccounts && <Sessions user={me} />}
      {hasAccounts && <OfflineAccess userId={me.userId} />}
      {hasAccounts && <Tokens userId={me.userId} />}
    </>
  );
}
