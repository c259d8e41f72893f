import { GrantAuthority } from '../../../application/authorities/grant-authority.ts';
import { RevokeAuthority } from '../../../application/authorities/revoke-authority.ts';
import { ChangePassword } from '../../../application/users/change-password.ts';
import { CreateFirstAdmin } from '../../../application/users/create-first-admin.ts';
import { DeleteUser } from '../../../application/users/delete-user.ts';
import { FindUsers } from '../../../application/users/find-users.ts';
import { GetMe } from '../../../application/users/get-me.ts';
import { MoveUser } from '../../../application/users/move-user.ts';
import { RecoverAccount } from '../../../application/users/recover-account.ts';
import { SaveUser } from '../../../application/users/save-user.ts';
import { SearchUsers } from '../../../application/users/search-users.ts';
import { SetUserEnabled } from '../../../application/users/set-user-enabled.ts';
import type { Get } from '../bindings.ts';

export const userUseCases = (get: Get) => ({
  changePassword: new ChangePassword(get('AccountBook'), get('PasswordCheck'), get('NewPasswords')),
  createFirstAdmin: new CreateFirstAdmin(get('UserRepository'), get('AccountBook'), get('NewPasswords')),
  deleteUser: new DeleteUser(get('AccountBook'), get('TokenBook'), get('GrantBook')),
  findUsers: new FindUsers(get('People')),
  getMe: new GetMe(get('People')),
  grantAuthority: new GrantAuthority(get('AuthorityBook'), get('People')),
  moveUser: new MoveUser(get('AccountBook'), get('TokenBook'), get('People'), get('SignInMethods')),
  recoverAccount: new RecoverAccount(get('AccountBook'), get('AuthorityBook'), get('NewPasswords'), get('Throttle')),
  revokeAuthority: new RevokeAuthority(get('AuthorityBook'), get('AccountBook'), get('People'), get('SuperAdmins')),
  saveUser: new SaveUser(get('AccountBook'), get('NewPasswords'), get('People'), get('Throttle')),
  searchUsers: new SearchUsers(get('UserService'), get('People')),
  setUserEnabled: new SetUserEnabled(get('AccountBook'), get('People')),
});
