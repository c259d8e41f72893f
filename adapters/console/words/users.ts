import { say } from '../shell.ts';
import { common, counted } from './common.ts';

const AUTHORITY_LOSSES = new Map([
  [
    'ROLE_user',
    say('They will no longer be able to sign in or use their tokens.', '该用户将无法登录，其令牌也将无法使用。'),
  ],
  ['ROLE_super_admin', say('They will keep only what their grants give them.', '该用户将只保留已获授权的权限。')],
]);

export const users = {
  sharedEmail: (email: string, names: string) =>
    say(`${email} would belong to several accounts: ${names}.`, `${email} 将同时属于多个账号：${names}。`),
  sharedEmailLoss: say(
    'An email that accounts share works neither for signing in nor for “Forgot password?”. Usernames still do.',
    '多个账号共用的邮箱既不能用于登录，也不能用于“忘记密码”。用户名仍可使用。',
  ),
  moreSharedEmails: (count: number) => say(`And ${count} more.`, `另有 ${count} 个。`),
  goOnAnyway: say('Go on anyway', '仍然继续'),
  about: say('Everyone who can sign in, and those who no longer can.', '所有可以登录的人员，以及已停用的账号。'),
  searchBy: say('Username, name or email', '用户名、姓名或邮箱'),
  none: say('There are no users yet.', '还没有用户。'),
  username: say('Username', '用户名'),
  usernameHint: say('It can not be changed later.', '创建后不可修改。'),
  givenName: say('Given name', '名'),
  familyName: say('Family name', '姓'),
  displayName: say('Name', '姓名'),
  email: say('Email', '邮箱'),
  source: say('Source', '来源'),
  sourceName: (source: string) => (source === 'local' ? say('Local', '本地') : source.toUpperCase()),
  status: say('Status', '状态'),
  lastSignIn: say('Last sign-in', '最近登录'),
  noSignIn: say('None on record', '无记录'),
  state: say('State', '状态'),
  states: {
    INVITED: say('Invited', '已邀请'),
    NO_PASSWORD: say('No password', '无密码'),
    NO_FACTOR: say('No second factor', '无两步验证'),
    DISABLED: common.disabled,
  },
  invitationExpired: say('Invitation expired', '邀请已过期'),
  hindrances: {
    LACKS_ROLE_USER: say('Can not sign in: lacks ROLE_user', '无法登录：缺少 ROLE_user'),
    SOURCE_OFF: say('Can not sign in: source is off', '无法登录：来源未启用'),
    NOT_ADMITTED: say('Outside the allowed groups or domains', '不在允许的用户组或域名内'),
    PASSWORD_EXPIRED: say('First password expired', '初始密码已过期'),
  },
  lockedOut: say('Locked out', '已锁定'),
  aboutLockOut: (until: string) =>
    say(
      `They are locked out until ${until}, after too many wrong passwords or codes. Wrong passwords lock out only the address that they came from.`,
      `因密码或验证码错误次数过多，该用户被锁定至 ${until}。密码错误只会锁定其来源 IP 地址。`,
    ),
  mustChange: say('Must change password', '须修改密码'),
  within: (days: number) => say(`In the last ${days} days`, `最近 ${days} 天内`),
  notWithin: (days: number) => say(`None for ${days} days`, `${days} 天内无记录`),
  noneInFilter: say('No account fits these filters.', '没有符合筛选条件的账号。'),
  whatTheyMayDo: say('What they may do', '实际权限'),

  newUser: say('New user', '新建用户'),
  editTitle: (name: string) => say(`Edit ${name}`, `编辑 ${name}`),
  password: say('Password', '密码'),
  newPassword: say('New password', '新密码'),
  passwordHint: (least: number) =>
    say(`At least ${least} characters, and not a common one.`, `至少 ${least} 个字符，且不能是常见密码。`),
  generate: say('Generate one', '随机生成'),
  requireChange: say('They must change it at their first sign-in', '首次登录时必须修改'),
  alwaysChanged: say('They must change it at their first sign-in, within 72 hours.', '须在 72 小时内首次登录并修改。'),
  resetPassword: say('Reset password', '重置密码'),
  resetLoss: (name: string) =>
    say(
      `The old password stops working, and ${name} is signed out everywhere.`,
      `旧密码将失效，${name} 的所有会话都将结束。`,
    ),
  passwordSet: (name: string) => say(`${name} has a new password.`, `已重置 ${name} 的密码。`),
  changeSource: say('Change source', '更改来源'),
  moveLoss: (name: string) =>
    say(
      `${name} keeps their grants and groups, and loses their password, sessions and tokens.`,
      `${name} 将保留授权和用户组，但会失去密码、会话和令牌。`,
    ),
  enable: say('Enable', '启用'),
  enabled: (name: string) => say(`Enabled ${name}.`, `已启用 ${name}。`),
  disable: say('Disable', '停用'),
  disableWarning: (name: string) => ({
    title: say(`Disable ${name}?`, `停用 ${name}？`),
    loss: say(
      'Their sessions end and their tokens stop working. Their grants and groups wait until you enable them again.',
      '该用户的会话将结束，令牌将暂停。授权和用户组会保留，重新启用后即恢复。',
    ),
    action: say('Disable', '停用'),
    done: say(`Disabled ${name}.`, `已停用 ${name}。`),
  }),
  deleteWarning: (name: string) =>
    common.deletion(
      name,
      say(
        'Their sessions, tokens, grants and memberships go with the account.',
        '其会话、令牌、授权和用户组成员身份将一并删除。',
      ),
    ),

  makeAdmin: say('Make administrator', '设为管理员'),
  adminWarning: (name: string) => ({
    title: say(`Make ${name} an administrator?`, `将 ${name} 设为管理员？`),
    loss: say(
      'As a super admin they pass every check, enter every portal, and can change any account.',
      '超级管理员可通过所有检查、进入所有门户，并可修改任何账号。',
    ),
    action: say('Make administrator', '设为管理员'),
    done: say(`${name} is a super admin.`, `${name} 已成为超级管理员。`),
  }),
  removeAdmin: say('Remove as administrator', '取消管理员'),

  why: {
    self: say(
      'You can not disable, delete or demote yourself. Your own password and factors are under My account.',
      '不能停用、删除自己或取消自己的管理员身份。自己的密码和两步验证请在“我的账号”中修改。',
    ),
    superAdmin: say('Only a super admin may change a super admin.', '只有超级管理员可以修改超级管理员。'),
    holdsMore: say(
      'They hold access that you do not, so only a super admin may reset how they sign in.',
      '该用户拥有您没有的权限，因此只有超级管理员可以重置其登录方式。',
    ),
    disabled: say('A link does not work while they are disabled.', '用户停用期间无法使用链接。'),
    bySetting: say(
      'They are a super admin by the setting GATEHOUSE_SUPER_ADMINS.',
      '该用户由 GATEHOUSE_SUPER_ADMINS 设置指定为超级管理员。',
    ),
    notLocal: say('Their password is not kept here.', '该用户的密码不在此处管理。'),
  },

  selected: (count: number, elsewhere: number) =>
    say(`${count} selected`, `已选 ${count} 人`) +
    (elsewhere > 0 ? say(`, ${elsewhere} not on this page`, `，其中 ${elsewhere} 人不在本页`) : ''),
  withSelected: say('Actions for the selected people', '对所选人员的操作'),
  sendLinks: say('Invite or reset', '邀请或重置'),
  aboutLinks: say(
    'Each gets an invitation or, if they have joined, a reset link.',
    '尚未加入的用户将获得邀请链接，其余用户将获得重置链接。',
  ),
  forMany: (action: string, count: number) =>
    say(`${action}: ${counted(count, 'person', 'people')}`, `${action}：${count} 人`),
  leftOut: say('These are left out:', '以下用户将被跳过：'),
  progress: (done: number, all: number) => say(`${done} of ${all} done`, `已完成 ${done} 人，共 ${all} 人`),
  doneForMany: (changed: number, unchanged: number) =>
    say(`Done for ${counted(changed, 'person', 'people')}.`, `已处理 ${changed} 人。`) +
    (unchanged > 0 ? say(` For ${unchanged} it was so already.`, `${unchanged} 人原本如此，无需更改。`) : ''),
  stopped: say('Stopped', '已停止'),
  notReached: (count: number) =>
    say(
      `Stopped before ${counted(count, 'person', 'people')}, for whom nothing was done:`,
      `已停止，以下 ${count} 人未做任何处理：`,
    ),
  refusedForSome: say('Some were refused', '部分操作被拒绝'),

  addToGroup: say('Add to a group', '加入用户组'),
  noGroups: say('Not in any group.', '未加入任何用户组。'),
  authority: say('Authority', '权限标识'),
  authorities: say('Authorities', '权限标识'),
  addAuthority: say('Add authority', '添加权限标识'),
  noAuthorities: say('None. Without ROLE_user they can not sign in.', '无。没有 ROLE_user 将无法登录。'),
  authorityHint: say(
    'ROLE_super_admin passes every check. Any other label is for your portals to read.',
    'ROLE_super_admin 可通过所有检查。其他标识供您的门户自行使用。',
  ),
  builtInAuthorities: new Map([
    ['ROLE_user', say('May sign in', '可以登录')],
    ['ROLE_super_admin', say('Passes every check', '可通过所有检查')],
  ]),
  authorityWarning: (name: string, authority: string) => ({
    title: say(`Take ${authority} from ${name}?`, `移除 ${name} 的 ${authority}？`),
    loss:
      AUTHORITY_LOSSES.get(authority) ??
      say('They will lose whatever your portals allow by this label.', '该用户将失去门户依据此标识给予的权限。'),
    action: common.remove,
    done: say(`Removed ${authority}.`, `已移除 ${authority}。`),
  }),
};
