import { conflict, remark, unavailable, unsupported } from '../wording.ts';

export const system = {
  contested: conflict('Too many changes to this record at once. Try again.', '同时修改此记录的操作过多，请重试。'),
  diskFull: unavailable('The store can not be written: its disk is full.', '磁盘已满，无法写入存储。'),
  fault: remark('Something went wrong. The log has the detail.', '出现了错误，详情见日志。'),
  /** What went wrong is for the operator, who has it in the message and in the log. */
  outage: unavailable('{detail:english}', '服务暂时不可用，请稍后重试。详情见日志。'),
  ownAuditLog: unsupported(
    "This program's AuditLog does not filter by `mentions`, so by no scope or role.",
    '此程序的 AuditLog 不支持按 `mentions` 筛选，因此无法按范围或角色筛选。',
  ),
  ownAuditLogByPerson: unsupported(
    "A search by person needs this program's AuditLog to have `searchAny`.",
    '按人员搜索需要此程序的 AuditLog 提供 `searchAny`。',
  ),
  ownGrantRepository: unsupported(
    "Requests need this program's GrantRepository to have `amend`.",
    '申请功能要求此程序的 GrantRepository 提供 `amend`。',
  ),
  ownUserRepository: unsupported(
    "This program's UserRepository does not keep an account's `factors`, so none can be added.",
    '此程序的 UserRepository 不保存账号的 `factors`，因此无法添加两步验证。',
  ),
  /** An embedding program's error, where it is the cause within another reason. */
  ownWords: remark('{text}', '{text}'),
  secretKeyFileUnusable: unavailable(
    'The file secret.key beside the store cannot be used. Restore it, or set GATEHOUSE_SECRET_KEY.',
    '存储旁的 secret.key 文件无法使用。请恢复它，或设置 GATEHOUSE_SECRET_KEY。',
  ),
  secretKeyMissing: unavailable(
    'The stored keys and seeds are encrypted, and the secret key is missing. Put the right one in {place:english}.',
    '存储的密钥和种子已加密，但缺少解密密钥。请恢复 secret.key 文件，或设置正确的 GATEHOUSE_SECRET_KEY。',
  ),
  secretKeyNeeded: unavailable(
    'This needs GATEHOUSE_SECRET_KEY. Set it to the same {least} or more random characters on every instance.',
    '此功能需要 GATEHOUSE_SECRET_KEY。请在每个实例上将它设为相同的、至少 {least} 个随机字符。',
  ),
  secretKeyNotWritable: unavailable(
    'The secret key cannot be written beside the store. Set GATEHOUSE_SECRET_KEY.',
    '无法在存储旁写入密钥文件。请设置 GATEHOUSE_SECRET_KEY。',
  ),
  secretKeyWrong: unavailable(
    'The stored keys and seeds are encrypted, and the secret key is another. Put the right one in {place:english}.',
    '存储的密钥和种子已加密，但解密密钥不匹配。请恢复 secret.key 文件，或设置正确的 GATEHOUSE_SECRET_KEY。',
  ),
  stoppedHalfway: unavailable(
    '{cause:reason} The work stopped halfway: run it again to finish it.',
    '{cause:reason}操作中途停止，请再执行一次以完成。',
  ),
  storeClosed: unavailable('The store is closed.', '存储已关闭。'),
  storeFailed: unavailable('The store can not be read or written.', '无法读写存储。'),
  storeLocked: unavailable(
    'The store is locked by another process. Try again shortly.',
    '存储被另一个进程锁定，请稍后重试。',
  ),
  storeNotAnswering: unavailable('The store is not answering. Try again shortly.', '存储没有响应，请稍后重试。'),
  tooManyLongReads: unavailable(
    '{most} long reads are waiting already. Try again in a moment.',
    '已有 {most} 个耗时查询在排队，请稍后重试。',
  ),
};
