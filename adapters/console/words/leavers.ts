import { say } from '../shell.ts';

export const leaver = {
  open: say('Offboard', '办理离职'),
  title: (name: string) => say(`Offboard ${name}`, `为 ${name} 办理离职`),
  about: say(
    'They are disabled, and their sessions, tokens and requests end. Their grants stay, and allow nothing.',
    '账号将被停用，会话、令牌和申请将被终止。授权会保留，但不再生效。',
  ),
  sessions: say('Open sessions', '活动会话'),
  tokens: say('Live tokens', '有效令牌'),
  requests: say('Open requests', '待审批的申请'),
  services: say('Services that they set up', '其配置过的服务'),
  rotate: say('They may know these services’ tokens. Rotate them.', '其可能知道这些服务的令牌，请轮换。'),
  apolloSuperAdmin: say(
    'Apollo’s setting superAdmin still named them at the last import or sync. While their session there is open, they may do anything in Apollo. Take their name out of that setting.',
    '上次导入或同步时，其仍在 Apollo 的 superAdmin 配置中。只要其 Apollo 会话未结束，就能在 Apollo 中执行任何操作。请将其从该配置中移除。',
  ),
  sole: say('What they alone own or manage', '仅由其负责或管理的内容'),
  nothingSole: say('Nothing depends on them alone.', '没有仅由其负责的内容。'),
  moreSole: say('There are more. Hand these on, and then do it again.', '还有更多。请先移交这些，然后再办理一次。'),
  manager: say('Manager', '管理员'),
  successor: say('Hand it on to', '移交给'),
  successorHint: say('Left blank, nothing is handed on.', '留空则不移交。'),
  noteHint: say('For the record, such as a ticket’s number.', '用于存档，例如工单编号。'),
  action: say('Disable and offboard', '停用并办理离职'),
  again: say('Offboard again', '再次办理离职'),
  already: say(
    'They have been offboarded. Nothing is left to end or hand on.',
    '已办理离职，没有需要终止或移交的内容。',
  ),
  done: (name: string) => say(`${name} has been offboarded.`, `已为 ${name} 办理离职。`),
  record: say('Record', '办理记录'),
};
