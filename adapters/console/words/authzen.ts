import { say } from '../shell.ts';

export const authzen = {
  title: say('Permission checks', '权限检查'),
  about: say(
    'The portal’s own code asks by AuthZEN what a person may do. It needs a secret for that.',
    '门户自己的代码通过 AuthZEN 询问某人能做什么，为此需要一个密钥。',
  ),
  makeSecret: say('Make a secret', '生成密钥'),
  deleteSecrets: say('Delete the secrets', '删除密钥'),
  deletion: {
    title: say('Delete the secrets?', '删除密钥？'),
    loss: say('Every check that this portal makes will fail from now on.', '此后，此门户发起的所有权限检查都会失败。'),
    action: say('Delete', '删除'),
    done: say('The secrets are deleted.', '密钥已删除。'),
  },
  endpoint: say('AuthZEN address', 'AuthZEN 地址'),
  firstSecret: say(
    'Whoever has it can ask who holds this portal’s permissions, and nothing about any other portal.',
    '持有者可以询问谁拥有此门户的权限，但无法了解任何其他门户。',
  ),
  howToSend: say(
    'Send it by HTTP Basic, with the portal’s name as the username.',
    '请通过 HTTP Basic 发送，并以门户名称作为用户名。',
  ),
  endsAtOnce: (inUse: string) =>
    say(
      `${inUse} It will end at once, and every check fails until the portal has the new one.`,
      `${inUse}它将立即失效，在门户换用新密钥之前，所有权限检查都会失败。`,
    ),
  sharesSecret: say(
    'It asks with its client secret for OpenID Connect, which a super admin makes.',
    '此门户使用其 OpenID Connect 客户端密钥进行询问，该密钥由超级管理员生成。',
  ),
  signsNobodyIn: say(
    'An owner made the newest secret, so it signs nobody in. A super admin must make a new one.',
    '最新的密钥由负责人生成，不能用于登录。需要由超级管理员生成新密钥。',
  ),
} as const;
