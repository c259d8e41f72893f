import { badInput, forbidden, unsupported } from '../wording.ts';

export const history = {
  afterHistory: badInput(
    'History ends now, at {now:time}, and {at:time} is in the future.',
    '历史记录截至现在（{now:time}），{at:time} 是未来的时间。',
    'at',
  ),
  beforeHistory: badInput(
    'History begins at {earliest:time}, and {at:time} is before that.',
    '历史记录始于 {earliest:time}，{at:time} 早于该时间。',
    'at',
  ),
  beforeRegistration: forbidden(
    'You can look back to {since:time}, when this name was registered or last deleted. An earlier time takes the right to check access.',
    '您最早可以查看到 {since:time}，即该名称注册或上次删除的时间。查看更早的时间需要检查访问权限的权限。',
  ),
  daysOutOfRange: badInput('Ask for 1 to {most} days.', '天数必须在 1 至 {most} 之间。', 'days'),
  gapInHistory: badInput(
    'History is missing from a backup at {from:time} until its restore at {to:time}.',
    '从 {from:time} 备份到 {to:time} 恢复之间的历史记录缺失。',
    'at',
  ),
  instantAndPeriod: badInput(
    'Give either one time or a period, and not both.',
    '请指定一个时间点或一个时间段，不能同时指定。',
    'at',
  ),
  noHistoryYet: badInput(
    'History begins when a server of this release first starts on this store.',
    '历史记录从此版本的服务器首次在该存储上启动时开始。',
    'at',
  ),
  pastUnknown: unsupported(
    'This program has a {port} of its own, so the past is not known.',
    '此程序使用自己的 {port}，因此无法得知过去的情况。',
  ),
  periodBackwards: badInput('The period ends before it begins.', '结束时间早于开始时间。', 'to'),
  periodTooBusy: badInput(
    'Too much has changed since the period began to report on it at once. Choose a later start, or ask about one time.',
    '自该时间段开始以来的变更过多，无法一次生成报告。请选择较晚的开始时间，或只查询一个时间点。',
    'from',
  ),
  periodWithoutStart: badInput('Say when the period begins.', '请指定时间段的开始时间。', 'from'),
  tooManyGroupChanges: badInput(
    "This person's groups have changed more than {most:count} times, which is more than a search can follow. Name a later start.",
    '此人的用户组变更超过 {most:count} 次，超出了搜索可追踪的范围。请推迟开始时间。',
  ),
  tooManyGroupGrants: badInput(
    'Groups have held more than {most:count} grants that this search would have to follow. Name an app or a portal, or a later start.',
    '此搜索需要追踪的用户组授权超过 {most:count} 条。请指定应用或门户，或推迟开始时间。',
  ),
  unknownAuditKind: badInput(
    'Unknown kind {kind:quoted}. The kinds are: {known:list}.',
    '未知的类型 {kind:quoted}。可用的类型有：{known:list}。',
    'kind',
  ),
  utcOffsetOutOfRange: badInput(
    'The offset from UTC is at most 14 hours.',
    '与 UTC 的时差最多 14 小时。',
    'utcOffsetMinutes',
  ),
};
