import { badInput, conflict, forbidden, notFound, remark, unsupported } from '../wording.ts';

export const users = {
  accountReplaced: conflict(
    'The account that you mean was deleted, and {userId:quoted} is now someone else.',
    '该账号已被删除，{userId:quoted} 现在是另一个人。',
    'uid',
  ),
  colonInUsername: badInput(
    'A username can not contain ":", which HTTP Basic reserves.',
    '用户名不能包含“:”，它是 HTTP Basic 认证的保留字符。',
    'username',
  ),
  currentPasswordNeeded: forbidden(
    'To change your own password, give the current one.',
    '修改自己的密码需要提供当前密码。',
  ),
  deletionRestoresEntry: forbidden(
    'This user would get {authority} back at their next sign-in, so only a super admin may delete them.',
    '该用户下次登录时会重新获得 {authority}，因此只有超级管理员才能删除。',
  ),
  disabledInCharge: badInput(
    '{userId:quoted} is disabled or may not enter, and so can not be put in charge. Name someone else, or let them in first.',
    '{userId:quoted} 已停用或无权登录，不能担任负责人。请指定其他人，或先恢复其账号。',
  ),
  editedAtSource: conflict(
    '{userId:quoted} belongs to {source} and is edited there.',
    '{userId:quoted} 属于 {source}，请在那里修改。',
    'username',
  ),
  emailChangeByToken: forbidden("A token may not change its owner's email.", '令牌不能修改其所有者的邮箱。'),
  emailOfStrongerUser: forbidden(
    'This user holds access that you do not, so only a super admin may change their email.',
    '该用户拥有您没有的权限，因此只有超级管理员才能修改其邮箱。',
  ),
  invalidAuthority: badInput(
    'An authority is 1 to 64 letters, digits, or any of _ . : -',
    '权限标识由 1 至 64 个字母、数字或 _ . : - 组成。',
    'authority',
  ),
  invalidEmail: badInput('{email:quoted} is not an email address.', '{email:quoted} 不是有效的邮箱地址。', 'email'),
  managingSelf: forbidden(
    'You can not disable, delete, move or demote yourself.',
    '您不能停用、删除、迁移自己，或取消自己的管理员身份。',
  ),
  managingSuperAdmin: forbidden('Only a super admin may manage a super admin.', '只有超级管理员才能管理超级管理员。'),
  manyUnknownUsers: notFound(
    'There is no user {userIds:quotedList} and {more} more.',
    '用户 {userIds:quotedList} 及另外 {more} 人不存在。',
    'userId',
  ),
  mayNotHandOn: forbidden(
    'You may not hand on all that is theirs. {obstacle:reason} Name no successor, and ask a super admin.',
    '您无权移交其名下的全部内容。{obstacle:reason}请不要指定接手人，并联系超级管理员。',
  ),
  nameOfOutsider: forbidden(
    '{userId:quoted} is someone in {source}, so only a super admin may give a local account that name.',
    '{userId:quoted} 是 {source} 中的用户，只有超级管理员才能用该名称创建本地账号。',
  ),
  needsAccount: unsupported(
    "This takes a person's account, and {userId} has none.",
    '此操作需要个人账号，而 {userId} 没有。',
  ),
  noAccounts: unsupported(
    'The default profile has no accounts. Start with the auth profile.',
    'default 配置没有账号。请使用 auth 配置启动。',
  ),
  noLocalAccounts: unsupported(
    'There are no local accounts without the auth profile.',
    '未启用 auth 配置，因此没有本地账号。',
  ),
  noSuchUser: notFound('There is no user {userId:quoted}.', '用户 {userId:quoted} 不存在。', 'userId'),
  noSuchUsers: notFound('There is no user {userIds:quotedList}.', '用户 {userIds:quotedList} 不存在。', 'userId'),
  /** It takes its cause's code. */
  notYetOffboarded: remark(
    '{userId:quoted} is disabled, but not yet offboarded. {cause:reason}',
    '{userId:quoted} 已停用，但离职处理尚未完成。{cause:reason}',
  ),
  passwordOfStrongerUser: forbidden(
    'This user holds access that you do not, so only a super admin may set their password.',
    '该用户拥有您没有的权限，因此只有超级管理员才能设置其密码。',
  ),
  personHasAccount: conflict('Another account already belongs to this person.', '此人已有另一个账号。'),
  superAdminBySetting: badInput(
    '{userId:quoted} is a super admin by the setting GATEHOUSE_SUPER_ADMINS. Remove them there.',
    '{userId:quoted} 是由 GATEHOUSE_SUPER_ADMINS 设置指定的超级管理员，请在那里移除。',
  ),
  tooManyAuthorities: badInput(
    'A user can have at most {most} authorities.',
    '每个用户最多有 {most} 个权限标识。',
    'authority',
  ),
  unfitSuccessor: badInput(
    'The successor must be someone else, who is not disabled.',
    '接手人必须是其他未停用的用户。',
    'successor',
  ),
  unknownLanguage: badInput('The language is one of: {known:list}.', '语言必须是以下之一：{known:list}。', 'language'),
  userExists: conflict('The user {userId:quoted} already exists.', '用户 {userId:quoted} 已存在。', 'username'),
  usernameOfService: badInput(
    'A username can not start with {prefix:quoted}.',
    '用户名不能以 {prefix:quoted} 开头。',
    'username',
  ),
  usernameReserved: badInput(
    "{userId:quoted} is reserved: the audit log uses it for Gatehouse's own changes.",
    '{userId:quoted} 是保留名称：审计日志用它表示 Gatehouse 自己所做的更改。',
    'username',
  ),
};
