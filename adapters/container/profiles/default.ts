import { AccountUserService } from '../../../application/accounts/account-user-service.ts';
import { SingleUserService } from '../../../application/accounts/single-user-service.ts';
import { homeLogoutHandler, singleUserInfoHolder } from '../../../application/sessions/default-handlers.ts';
import { moduleOf } from '../wiring.ts';

export const profile = moduleOf({
  userInfoHolder: () => singleUserInfoHolder,
  // A program that says who the user is has users of its own, who get accounts.
  userService: (deps) => (deps.isOpen ? new SingleUserService() : new AccountUserService(deps.users, [])),
  logoutHandler: () => homeLogoutHandler,
});
