import { homeLogoutHandler, singleUserInfoHolder } from '../../../application/sessions/default-handlers.ts';
import { AccountUserService } from '../../../application/users/account-user-service.ts';
import { SingleUserService } from '../../../application/users/single-user-service.ts';
import { moduleOf } from '../bindings.ts';

export const profile = moduleOf({
  UserInfoHolder: () => singleUserInfoHolder,
  // A program that says who the user is has users of its own, who get accounts.
  UserService: (get) => (get('IsOpen') ? new SingleUserService() : new AccountUserService(get('UserRepository'), [])),
  LogoutHandler: () => homeLogoutHandler,
});
