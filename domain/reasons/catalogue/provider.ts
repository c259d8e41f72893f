import { badInput, conflict, rateLimited, unavailable, unsupported } from '../wording.ts';

export const provider = {
  clientNeedsSecret: conflict(
    'The portal {portal:quoted} signs people in, and with no secret anyone could speak for it. Remove its redirect addresses first.',
    '门户 {portal:quoted} 用于登录，没有密钥时任何人都能冒充它。请先移除其重定向地址。',
  ),
  clientSecretCharacters: badInput(
    "A client's secret may have only ASCII letters, digits and punctuation, with no space or line break.",
    '客户端密钥只能包含 ASCII 字母、数字和标点，不能有空格或换行。',
    'secret',
  ),
  clientSecretIsToken: badInput(
    "This is one of Gatehouse's tokens, and cannot be a client's secret.",
    '这是 Gatehouse 的令牌，不能用作客户端密钥。',
    'secret',
  ),
  clientSecretLength: badInput(
    "A client's secret must have from {least} to {most} characters.",
    '客户端密钥必须有 {least} 到 {most} 个字符。',
    'secret',
  ),
  foreignIdTokenHint: badInput(
    'The id_token_hint is no ID token of this Gatehouse.',
    'id_token_hint 不是此 Gatehouse 签发的 ID 令牌。',
  ),
  idTokenHintOfOtherClient: badInput(
    'The client_id is not that of the id_token_hint.',
    'client_id 与 id_token_hint 中的不一致。',
  ),
  invalidAppAddress: badInput(
    "{uri:quoted} must be a whole http or https URL, or an app's own address such as com.example.app:/callback.",
    '{uri:quoted} 必须是完整的 http 或 https 地址，或应用自己的地址，例如 com.example.app:/callback。',
  ),
  invalidRedirectUri: badInput(
    '{uri:quoted} must be one whole http or https URL in ASCII, with no password, * or #.',
    '{uri:quoted} 必须是一个完整的 http 或 https 地址，只含 ASCII 字符，且不含密码、* 或 #。',
  ),
  logoutFails: unavailable('The back-channel address answered {status}.', '后端通道地址返回了 {status}。'),
  logoutRefused: badInput(
    'The back-channel address answered 400, so the client has refused the logout token.',
    '后端通道地址返回了 400，即客户端拒绝了该退出令牌。',
  ),
  logoutUnanswered: unavailable(
    'The back-channel address could not be reached: no answer came within {seconds} seconds.',
    '无法连接后端通道地址：{seconds} 秒内没有响应。',
  ),
  logoutUnreachable: unavailable(
    'The back-channel address could not be reached: {fault}.',
    '无法连接后端通道地址：{fault}。',
  ),
  notOneOfUsersGroupAndPortal: badInput(
    'Name exactly one of userIds, group and portal.',
    '请在 userIds、group 和 portal 中指定且仅指定一个。',
  ),
  overlapOutOfRange: badInput(
    'The overlap is from 0 to {most} hours.',
    '新旧密钥的并存时间为 0 至 {most} 小时。',
    'overlapHours',
  ),
  providerNeedsSessions: unsupported(
    'OpenID Connect takes a session, and this Gatehouse keeps none.',
    'OpenID Connect 需要会话，而此 Gatehouse 不保存会话。',
  ),
  providerNeedsSignIn: unsupported(
    'Nobody signs in under the default profile. Start with the auth profile.',
    'default 配置下无人登录。请使用 auth 配置启动。',
  ),
  redirectUriTooLong: badInput('An address is longer than {most} characters.', '有地址超过了 {most} 个字符。'),
  requestTooLong: badInput('This request is longer than {most} characters.', '此请求超过了 {most} 个字符。'),
  tooManyRedirectUris: badInput('A portal has at most {most} such addresses.', '每个门户最多有 {most} 个此类地址。'),
  tooManyRenewals: rateLimited(
    "One person's tokens for one portal can be renewed at most {most} times in an hour.",
    '每人在同一门户的令牌每小时最多续期 {most} 次。',
  ),
  tooManyRenewalsInAll: rateLimited(
    "One person's tokens can be renewed at most {most} times in an hour, at all portals together.",
    '每人在所有门户的令牌每小时合计最多续期 {most} 次。',
  ),
  unknownClient: badInput(
    'No portal with a redirect address has the name {clientId:quoted}, which is this client_id.',
    '没有名为 {clientId:quoted}（即此 client_id）且设有重定向地址的门户。',
  ),
  unknownLogoutUri: badInput(
    '{uri:quoted} is not among the addresses to which the portal {portal:quoted} may return after a logout.',
    '{uri:quoted} 不在门户 {portal:quoted} 退出登录后允许返回的地址之中。',
  ),
  unknownRedirectUri: badInput(
    'The redirect_uri {uri:quoted} is not among the redirect addresses of the portal {portal:quoted}.',
    'redirect_uri {uri:quoted} 不在门户 {portal:quoted} 的重定向地址之中。',
  ),
};
