import { say } from '../shell.ts';
import { common, counted } from './common.ts';

const listOf = (names: readonly string[], hasMore: boolean): string =>
  names.join(say(', ', '、')) + (hasMore ? say(', and perhaps more', '等') : '');

export const ownership = {
  portal: say('portal', '门户'),
  group: say('group', '用户组'),
  leaves: (names: readonly string[], hasMore: boolean, isLater: boolean) =>
    say(
      `${isLater ? 'When it ends, nobody will be' : 'This leaves nobody'} in charge of: ${listOf(names, hasMore)}. Put someone else in charge first.`,
      `${isLater ? '到期后，' : '此操作后，'}以下内容将无人负责：${listOf(names, hasMore)}。请先指定其他负责人。`,
    ),
  from: (name: string, time: string) => say(`${name} (from ${time})`, `${name}（自 ${time} 起）`),
  unknown: say(
    'Gatehouse could not check all that this might leave with nobody in charge. Look at the overview afterwards.',
    'Gatehouse 未能完整检查此操作是否会导致某些内容无人负责。请在操作后查看概览。',
  ),
  noManager: say(
    'With no manager, only those who manage users can change its members.',
    '没有管理员后，只有管理用户的人员才能修改其成员。',
  ),
  noSuccessor: say(
    'With no successor, nobody will be in charge of what they alone own or manage.',
    '未指定接手人，仅由其负责或管理的内容将无人负责。',
  ),
  notHandedOn: (successor: string, groups: readonly string[]) =>
    say(
      `These groups hold roles that ${successor} may not hand out, so they will be left with nobody in charge: ${common.someOf(groups)}.`,
      `以下用户组持有 ${successor} 无权授予的角色，因此不会移交，将无人负责：${common.someOf(groups)}。`,
    ),
  offboardAnyway: say('Offboard anyway', '仍然办理离职'),
  withOthers: (count: number) =>
    say(
      `A successor also gets the ${counted(count, 'other role', 'other roles')} that they hold there.`,
      `接手人还将获得其在这些范围内的另外 ${count} 个角色。`,
    ),
  enableTitle: (name: string) => say(`Enable ${name}?`, `启用 ${name}？`),
  letInTitle: (name: string) => say(`Let ${name} sign in again?`, `恢复 ${name} 的登录？`),
  letIn: say('Let them in', '恢复登录'),
  aboutEnabling: say(
    'They get all of this back at once. If they should not, revoke it or take them out of the group first.',
    '以下内容将立即全部恢复。如有不应恢复的，请先撤销授权或将其移出用户组。',
  ),
};
