import { say } from '../shell.ts';
import { counted } from './common.ts';

export const report = {
  about: say(
    'Who may do what, through what, until when and why: now, at an earlier time, or during a period.',
    '谁能做什么、通过什么、到何时、为什么。可查看现在，也可查看过去的某一时刻或时间段。',
  ),
  of: say('Report on', '报告对象'),
  everything: say('Everything', '全部'),
  show: say('Show', '查看'),
  when: say('When', '时间'),
  oneTime: say('At one time', '某一时刻'),
  aPeriod: say('During a period', '某一时间段'),
  from: say('From', '开始时间'),
  to: say('To', '结束时间'),
  asAt: say('As at', '时间点'),
  blankIsNow: say('Left blank, now.', '留空表示现在。'),
  timeline: say('Timeline', '时间线'),
  placeOnTimeline: say('Place on the timeline', '时间线上的位置'),
  aboutTimeline: say(
    'Each bar is a grant or a membership. Move the slider, or choose a bar, to see the report at that time.',
    '每一条代表一项授权，或某人的用户组成员身份。拖动滑块或点击某一条，即可查看当时的报告。',
  ),
  period: say('Period', '时间范围'),
  lastDays: (days: number) => say(`Last ${days} days`, `最近 ${days} 天`),
  now: say('Now', '现在'),
  backToNow: say('Back to now', '回到现在'),
  noSpans: say('No grants in this period.', '此期间没有授权。'),
  tooMany: say('There are too many grants to draw. Choose a narrower scope.', '授权过多，无法绘制。请缩小范围。'),
  notAllDrawn: say(
    'There is more than can be drawn. The report has all of it.',
    '内容过多，未能全部绘制。报告中包含全部内容。',
  ),
  inGroup: say('in the group', '属于用户组'),
  span: (from: string, to: string | null) =>
    to ? say(`${from} to ${to}`, `${from} 至 ${to}`) : say(`since ${from}`, `自 ${from} 起`),
  during: (from: string, to: string | undefined) =>
    say(`${from} to ${to ?? 'now'}`, `${from} 至${to ? ` ${to}` : '今'}`),
  accessNow: say('Access now', '当前的权限'),
  accessAt: (time: string) => say(`Access at ${time}`, `${time} 的权限`),
  accessDuring: (from: string, to: string | undefined) =>
    say(`Access from ${from} to ${to ?? 'now'}`, `${from} 至${to ? ` ${to} ` : '今'}的权限`),
  held: say('Held', '持有时间'),
  added: (by: string | null, time: string | null) =>
    by || time
      ? say(
          `added${by ? ` by ${by}` : ''}${time ? ` on ${time}` : ''}`,
          `${time ? `${time} ` : ''}${by ? `由 ${by} 添加` : '加入'}`,
        )
      : say('who added them is not on record', '没有添加人的记录'),
  lastSignIn: (time: string | null) =>
    time ? say(`Signed in ${time}`, `上次登录：${time}`) : say('No sign-in on record', '没有登录记录'),
  secondFactor: (has: boolean) =>
    has ? say('Has a second factor', '已启用两步验证') : say('No second factor', '未启用两步验证'),
  noEnd: say('No end', '永久'),
  until: say('Until', '有效期至'),
  givenBy: say('Given by, and why', '授权人及理由'),
  renewedBy: (name: string) => say(`changed by ${name}`, `由 ${name} 修改`),
  exported: (count: number) => say(`Exported ${counted(count, 'line', 'lines')}.`, `已导出 ${count} 行。`),
  tooLong: say(
    'This report is too long for a browser. Run “gatehouse report” on the server.',
    '报告过长，浏览器无法导出。请在服务器上运行“gatehouse report”。',
  ),
};
