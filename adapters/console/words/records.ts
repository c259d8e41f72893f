// What Gatehouse itself has written into a record is stored in English. In Chinese it is known by its form.
import { readBack } from '../../../domain/reasons/read-back.ts';
import { isChinese, say } from '../shell.ts';
import { explained } from './reasons.ts';

type Reading = (stored: string) => string;

const among =
  (chinese: Readonly<Record<string, string>>, otherwise: Reading = String): Reading =>
  (stored) =>
    isChinese ? (Object.hasOwn(chinese, stored) && chinese[stored]) || otherwise(stored) : stored;

export const storedRefusal: Reading = (stored) =>
  isChinese ? explained(readBack(stored) ?? { message: stored }) : stored;

/** Any other is what a person has typed. */
export const grantReason: Reading = (stored) => say(stored, stored.replace(/^Handed on from (.+)\.$/, '由 $1 移交。'));

/** Those of the built-in policy. A policy file's are its author's. */
export const roleDescription = among({
  'Runs an app and hands out its roles. Does not modify or release.': '管理应用并授予其角色，不能修改或发布配置。',
  'Edits configuration.': '编辑配置。',
  'Publishes configuration.': '发布配置。',
  'Reads configuration.': '查看配置。',
  'Registers new apps.': '注册新应用。',
  'Manages ordinary users and groups.': '管理普通用户和用户组。',
  'Asks what other people may do.': '查询他人的权限。',
  'Manages portals, groups, services and grants, as a set-up file does.':
    '像配置文件那样管理门户、用户组、服务账号和授权。',
  'Reads the audit log, requests and access reports.': '查看审计日志、申请和权限报告。',
});

/** How the actor of an audit entry had proved who they are. */
export const credential = among({
  session: '会话',
  basic: 'Basic 认证',
  token: '令牌',
  vouched: '由宿主程序担保',
  trusted: '命令行或系统',
  link: '链接',
});

export const signInFailure = among(
  {
    'wrong password': '密码错误',
    'unknown user or wrong password': '用户不存在或密码错误',
    'wrong code': '验证码错误',
    'wrong passkey': '通行密钥错误',
    'first password expired': '初始密码已过期',
    'may not enter': '账号已停用或无权登录',
  },
  storedRefusal,
);

function holding(stored: string): string {
  if (stored.startsWith('portal ')) return stored.replace('portal', '门户');
  if (stored.startsWith('group ')) return stored.replace('group', '用户组');
  return `${stored.replace(/ on everything$/, ' on 全部').replace(' on ', '（范围：')}）`;
}

const area: Reading = (stored) =>
  stored
    .replace(' (public)', '（公开）')
    .replace(' (second factor)', '（两步验证）')
    .replace(/ \(sign-in within (\d{1,9}) min\)/, '（须在 $1 分钟内登录过）');

/** By the name under which an audit entry has the value. */
export const auditValues: Readonly<Record<string, Reading>> = {
  areas: among({}, area),
  by: among({ proxy: '代理', oidc: 'OpenID Connect' }),
  handedOn: among({}, holding),
  notHandedOn: among({}, holding),
  purpose: among({ invitation: '邀请', reset: '重置密码', forgotten: '忘记密码' }),
  reason: grantReason,
  secondFactor: among({
    authenticator: '身份验证器',
    passkey: '通行密钥',
    recoveryCode: '恢复码',
    provider: '身份提供方',
  }),
  source: among({ local: '本地' }),
};
