import type { ApiError } from '../api/client.ts';

const PASSWORD = '密码过短、过长、过于常见，或包含用户名、公司名称。';

/** By code and field, and failing that by code alone. */
const SENTENCES: Readonly<Record<string, string>> = {
  'BAD_USER_INPUT username': '用户名无效：不能为空或过长，不能包含冒号或不可见字符。',
  'BAD_USER_INPUT password': PASSWORD,
  'BAD_USER_INPUT newPassword': PASSWORD,
  'BAD_USER_INPUT currentPassword': '当前密码错误。',
  'BAD_USER_INPUT email': '邮箱地址无效。',
  'BAD_USER_INPUT name': '名称无效：为空、过长，或包含不允许的字符。',
  'BAD_USER_INPUT authority': '无法添加该权限标识。它由 1 至 64 个字母、数字或 _ . : - 组成。',
  'BAD_USER_INPUT expiresAt': '到期时间必须晚于现在，且不能过远。',
  'BAD_USER_INPUT group': '此处不能使用该用户组。',
  'BAD_USER_INPUT userIds': '人数过多，或有人加入的用户组已达上限。',
  'BAD_USER_INPUT scope': '范围无效。',
  'BAD_USER_INPUT file': '无法读取该文件。',
  'BAD_USER_INPUT encoding': '无法确定文件编码，请手动选择。',
  'BAD_USER_INPUT at': '历史记录不包含该时间。',
  'BAD_USER_INPUT reason': '请填写理由，最多 500 个字符。',
  'BAD_USER_INPUT successor': '接手人必须是其他未停用的用户。',
  'NOT_FOUND scope': '找不到该门户或区域。',
  'NOT_FOUND userId': '找不到该用户。',
  'NOT_FOUND group': '找不到该用户组。',
  'NOT_FOUND service': '找不到该服务。',
  'CONFLICT username': '该用户名已被占用。',
  'CONFLICT version': '该门户刚刚被修改，因此未做任何更改。请重试。',
  'CONFLICT uid': '该账号已被删除，其用户名现属于另一个人。请重新加载页面。',
  BAD_USER_INPUT: '输入无效。',
  NOT_FOUND: '找不到该记录，它可能已被删除。',
  CONFLICT: '记录刚刚被修改，请重试。',
  SECOND_FACTOR_REQUIRED: '此操作需要两步验证。',
  FORBIDDEN: '您无权执行此操作。',
  UNSUPPORTED: '当前的登录方式不支持此操作。',
  RATE_LIMITED: '尝试次数过多，请稍后再试。',
  UNAVAILABLE: '服务暂时不可用，请稍后再试。',
  OFFLINE: '无法连接 Gatehouse，请检查网络后重试。',
};

export function inChinese({ code, field }: ApiError): string {
  const isNameTaken = code === 'CONFLICT' && field;
  return SENTENCES[`${code} ${field}`] ?? (isNameTaken ? '该名称已被占用。' : SENTENCES[code]) ?? '出现了错误。';
}
