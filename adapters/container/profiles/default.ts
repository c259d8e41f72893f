import { homeLogoutHandler, singleUserInfoHolder } from '../../../application/sessions/default-handlers.ts';
import { SingleUserService } from '../../../application/users/single-user-service.ts';
import { moduleOf } from '../bindings.ts';

export const profile = moduleOf({
  UserInfoHolder: () => singleUserInfoHolder,
  UserService: () => new SingleUserService(),
  LogoutHandler: () => homeLogoutHandler,
});
