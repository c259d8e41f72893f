import { badInput, conflict, forbidden } from '../wording.ts';

export const access = {
  /** The English is the decision's, which an embedding program's `PermissionValidator` may word. */
  accessDenied: forbidden('{decision:english}', '该账号缺少 {permission:name} 权限（范围：{scope:scope}）。'),
  blankDimension: badInput(
    'The {dimension:name} must be a string that is not blank.',
    '{dimension:name} 必须是非空字符串。',
  ),
  commandLineOnly: forbidden('This can be done from the command line only.', '此操作只能在命令行中执行。'),
  configureIsNotLent: badInput(
    'The role {role} cannot be borrowed, since all that is set up with it would outlast it. A super admin can grant it.',
    '角色 {role} 不能临时借用，因为用它做出的设置在借用结束后仍会保留。可以请超级管理员直接授予。',
    'role',
  ),
  dimensionsNotAnObject: badInput(
    "Give the portal's dimensions as an object, with each value under its dimension's name.",
    '请以对象形式给出门户的维度，键为维度名称，值为该维度的取值。',
    'scope',
  ),
  dutyOfSuperAdmins: forbidden('This takes a super admin.', '此操作需要超级管理员身份。'),
  expiryInThePast: badInput('The expiry must lie in the future.', '到期时间必须晚于现在。', 'expiresAt'),
  mayNotSeeHolders: forbidden(
    'Only those who hand out roles in this scope, or who may check access, can see who holds them.',
    '只有能在此范围内授予角色或有权检查访问权限的人，才能查看角色持有者。',
  ),
  needsDuty: forbidden(
    'This takes a super admin or the permission {permission}.',
    '此操作需要超级管理员身份或 {permission} 权限。',
  ),
  needsPermission: forbidden(
    'This takes {permission} on {scope:scope}.',
    '此操作需要 {permission} 权限（范围：{scope:scope}）。',
  ),
  needsPortalOwner: forbidden(
    'This takes an owner of the portal {portal:quoted}.',
    '此操作只能由门户 {portal:quoted} 的负责人执行。',
  ),
  needsSuperAdmin: forbidden('Only a super admin may do this.', '只有超级管理员才能执行此操作。'),
  notAPortalDimension: badInput(
    "Without a policy of its own, a portal's scope names only the portal and an area, and no {dimension:quoted}.",
    '门户没有自己的策略时，其范围只能指定门户和区域，没有 {dimension:quoted}。',
    'scope',
  ),
  oneSubjectOnly: badInput(
    'Name exactly one of user, group and service.',
    '请指定用户、用户组或服务中的一个，且只能指定一个。',
  ),
  portalPermissionMismatch: badInput(
    'Entering and letting others in are asked about a portal, and entering about nothing in it but an area.',
    '“进入”和“授予准入”只能针对门户询问，且“进入”只能细分到区域。',
    'scope',
  ),
  portalRoleNotGrantable: badInput(
    'Entry to a portal is given with grantEntry, and its owners are set with savePortal.',
    '门户的访问权限通过 grantEntry 授予，其负责人通过 savePortal 设置。',
    'role',
  ),
  registerOneDimension: badInput(
    'To register, name the {dimension} and nothing else.',
    '注册时只能指定 {dimension}。',
    'scope',
  ),
  resourceBeingRegistered: conflict(
    'The {dimension} {name:quoted} is being registered. If that was interrupted, try again in {seconds} seconds.',
    '{dimension} {name:quoted} 正在注册。如果注册已中断，请在 {seconds} 秒后重试。',
  ),
  resourceTaken: conflict('The {dimension} {name:quoted} is taken.', '{dimension} {name:quoted} 已被占用。'),
  rightJustEnded: forbidden('Your right to do this has just ended.', '您执行此操作的权限刚刚终止。'),
  roleOfSuperAdmins: forbidden('Only a super admin hands out {role:name}.', '只有超级管理员才能授予 {role:name}。'),
  scopeLacksDimension: badInput('The scope must name the {dimension}.', '范围必须指定 {dimension}。'),
  scopeNotAnObject: badInput(
    'A scope is an object, such as {{dimension}: "shop"}.',
    '范围是一个对象，例如 {{dimension}: "shop"}。',
    'scope',
  ),
  systemRoleTakesNoScope: badInput(
    '{role} is a system role and takes the scope {} only.',
    '{role} 是系统角色，其范围只能是 {}。',
    'scope',
  ),
  unknownDimension: badInput(
    'Unknown dimension {name:quoted}. The policy has: {known:list}.',
    '未知的维度 {name:quoted}。策略中有：{known:list}。',
    'scope',
  ),
  unknownPermission: badInput(
    'Unknown permission {name:quoted}. The policy has: {known:list}.',
    '未知的权限 {name:quoted}。策略中有：{known:list}。',
    'permission',
  ),
  unknownRole: badInput(
    'Unknown role {name:quoted}. The policy has: {known:list}.',
    '未知的角色 {name:quoted}。策略中有：{known:list}。',
    'role',
  ),
};
