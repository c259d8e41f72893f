// The package's whole public surface. Whatever is added here stays in every later release.
export type { User } from '../../application/accounts/user-directory.ts';
export type { PermissionValidator } from '../../domain/access/permission-validator.ts';
export { GatehouseError } from '../../domain/errors.ts';
export type { LogoutHandler, SsoHeartbeatHandler, UserInfoHolder } from '../../domain/sessions/ports.ts';
export type { IdentitySource } from '../../domain/sources/identity-source.ts';
export type { OutsideIdentity } from '../../domain/users/outside-identity.ts';
export type { UserInfo, UserService } from '../../domain/users/user-service.ts';
export { createGatehouse, type Gatehouse, type GatehouseOptions } from './create-gatehouse.ts';
export type { Ports } from './ports.ts';
