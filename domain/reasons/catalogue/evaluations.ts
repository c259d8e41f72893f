import { badInput, forbidden, rateLimited, remark, unauthenticated } from '../wording.ts';

export const evaluations = {
  ambiguousSubject: remark(
    "{subject:quoted} is one person's username and another's sub.",
    '{subject:quoted} 既是某人的用户名，又是另一人的 sub。',
  ),
  askerUnknown: unauthenticated(
    "Send a portal's client id and secret by HTTP Basic, or a service's token.",
    '请通过 HTTP Basic 发送门户的客户端 ID 和密钥，或发送服务的令牌。',
  ),
  bodyNotJson: badInput('The body must be one JSON object.', '请求内容必须是一个 JSON 对象。'),
  contentTypeNotJson: badInput('The Content-Type must be application/json.', 'Content-Type 必须是 application/json。'),
  foreignPageToken: badInput(
    'This page.token is not from the same search. Repeat the first request, and change only the token.',
    '此 page.token 不属于同一次搜索。请重复第一次的请求，只更改令牌。',
  ),
  lacksRole: remark(
    '{subject:quoted} holds no role with {permission} on {scope:partOfPortal}.',
    '{subject:quoted} 没有包含 {permission} 权限的角色（范围：{scope:partOfPortal}）。',
  ),
  lacksRoleOrOwnership: remark(
    '{subject:quoted} holds no role with {permission} on {scope:partOfPortal}, or has it only for what they own and is not the owner in {attribute}.',
    '{subject:quoted} 没有包含 {permission} 权限的角色（范围：{scope:partOfPortal}），或只对自己拥有的资源有此权限，而并非 {attribute} 所指的所有者。',
  ),
  memberNotCount: badInput('{member} must be a whole number, 0 or more.', '{member} 必须是不小于 0 的整数。'),
  memberNotList: badInput('{member} must be an array.', '{member} 必须是数组。'),
  memberNotObject: badInput('{member} must be an object.', '{member} 必须是对象。'),
  memberNotText: badInput('{member} must be a string.', '{member} 必须是字符串。'),
  secretOfClient: forbidden(
    'The portal {portal:quoted} signs people in, so only a super admin makes its secret.',
    '门户 {portal:quoted} 用于登录，因此只有超级管理员才能为其创建密钥。',
  ),
  tooManyWrongSecrets: rateLimited(
    'The client id or the secret is wrong, and too many wrong ones have come from this address.',
    '客户端 ID 或密钥不正确，且来自此地址的错误次数过多。',
  ),
  unknownSemantic: badInput(
    'options.evaluations_semantic must be one of {known:list}.',
    'options.evaluations_semantic 必须是 {known:list} 之一。',
  ),
  unknownSubjectType: remark(
    'Unknown type of subject {type:quoted}. The types are: {known:list}.',
    '未知的主体类型 {type:quoted}。可用类型：{known:list}。',
  ),
  unusableSubject: remark(
    '{subject:quoted} is unknown to Gatehouse, or may not use it.',
    'Gatehouse 中没有 {subject:quoted}，或其无权使用 Gatehouse。',
  ),
  wrongClientSecret: unauthenticated(
    "The client id or the secret is wrong. The client id is the portal's name, and a secret ends when it is replaced.",
    '客户端 ID 或密钥不正确。客户端 ID 即门户的名称；密钥被替换后即失效。',
  ),
};
