import { badInput, conflict, forbidden, notFound, rateLimited, unauthenticated } from '../wording.ts';

export const tokens = {
  deadToken: unauthenticated('This token is unknown, expired or revoked.', '此令牌不存在、已过期或已被撤销。'),
  noSuchService: notFound('There is no service {service:quoted}.', '服务 {service:quoted} 不存在。', 'service'),
  noSuchToken: notFound('There is no such token.', '该令牌不存在。', 'id'),
  notByTokenIfStrict: forbidden(
    'With GATEHOUSE_STRICT, a token may not do this. Sign in, or use the command line.',
    '启用 GATEHOUSE_STRICT 后，令牌不能执行此操作。请登录，或使用命令行。',
  ),
  rotationByOwnerOnly: forbidden('Only its owner may rotate a personal token.', '个人令牌只能由其所有者轮换。'),
  rotationNeedsRecentSignIn: forbidden(
    'This token was made in a recent sign-in, which some portals take. Sign in again, and then rotate it.',
    '此令牌是在近期登录中创建的，部分门户对此有要求。请重新登录后再轮换。',
  ),
  serviceExists: conflict('The service {service:quoted} already exists.', '服务 {service:quoted} 已存在。', 'name'),
  serviceHoldsDuty: forbidden(
    'The service {service:quoted} holds the role {role}, so only a super admin can delete it.',
    '服务账号 {service:quoted} 持有角色 {role}，因此只有超级管理员才能删除它。',
  ),
  tokenChanged: conflict('This token has just been rotated or revoked.', '此令牌刚刚被轮换或撤销。'),
  tokenNarrowed: forbidden(
    'This token is narrowed and does not include this operation.',
    '此令牌的权限已被限定，不包含此操作。',
  ),
  tokenOutlivesMaker: forbidden('A token can not make one that outlives it.', '令牌不能创建比自身有效期更长的令牌。'),
  tokenRotatesItselfOnly: forbidden('A token may rotate only itself.', '令牌只能轮换自身。'),
  tokenSuspended: unauthenticated(
    'This token is suspended, since its owner has not signed in for too long. It works again once they do.',
    '此令牌的所有者长时间未登录，令牌已被暂停。所有者登录后即可恢复使用。',
  ),
  tokenWiderThanMaker: forbidden('A token can not make a wider one.', '令牌不能创建比自身权限更大的令牌。'),
  tokenWithoutPermissions: forbidden(
    'This token has no permissions and can do nothing.',
    '此令牌没有任何权限，无法执行任何操作。',
  ),
  tooManyNewTokens: rateLimited(
    "At most {most} of one owner's tokens can be made or rotated in an hour.",
    '同一所有者每小时最多创建或轮换 {most} 个令牌。',
  ),
  tooManyTokens: badInput(
    '{owner} has {most} tokens, which is the most. Revoke one first.',
    '{owner} 已有 {most} 个令牌，已达上限。请先撤销一个。',
  ),
};
