import { homeLogoutHandler, singleUserInfoHolder } from '../../../application/sessions/default-handlers.ts';
import { AccountUserService } from '../../../application/users/account-user-service.ts';
import { SingleUserService } from '../../../application/users/single-user-service.ts';
import { moduleOf } from '../wiring.ts';

export const profile = moduleOf({
  userInfoHolder: () => singleUserInfoHolder,
  // A program that says who the user is has users of its own, who get accounts.
  userService: (deps) => (deps.isOpen ? new SingleUserService() : new AccountUserService(deps.users, [])),
  logoutHandler: () => homeLogoutHandler,
});
