import { say } from '../shell.ts';
import { counted } from './common.ts';

export const report = {
  about: say(
    'Who may do what, through what, until when and why: now, or at any time that history covers.',
    '谁能做什么、通过什么、到何时、为什么。可查看现在，也可查看历史中的任一时刻。',
  ),
  of: say('Report on', '报告对象'),
  everything: say('Everything', '全部'),
  show: say('Show', '查看'),
  asAt: say('As at', '时间点'),
  blankIsNow: say('Left blank, now.', '留空表示现在。'),
  timeline: say('Timeline', '时间线'),
  placeOnTimeline: say('Place on the timeline', '时间线上的位置'),
  aboutTimeline: say(
    'Each bar is a grant. Move the slider, or choose a bar, to see the report at that time.',
    '每一条代表一项授权。拖动滑块或点击某一条，即可查看当时的报告。',
  ),
  period: say('Period', '时间范围'),
  lastDays: (days: number) => say(`Last ${days} days`, `最近 ${days} 天`),
  now: say('Now', '现在'),
  backToNow: say('Back to now', '回到现在'),
  noSpans: say('No grants in this period.', '此期间没有授权。'),
  tooMany: say('There are too many grants to draw. Choose a narrower scope.', '授权过多，无法绘制。请缩小范围。'),
  span: (from: string, to: string | null) =>
    to ? say(`${from} to ${to}`, `${from} 至 ${to}`) : say(`since ${from}`, `自 ${from} 起`),
  accessNow: say('Access now', '当前的权限'),
  accessAt: (time: string) => say(`Access at ${time}`, `${time} 的权限`),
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
