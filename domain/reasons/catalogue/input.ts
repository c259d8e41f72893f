import { badInput } from '../wording.ts';

export const input = {
  batchTooLarge: badInput('At most {most} {items:english} fit in one call.', '每次最多处理 {most} 项。'),
  controlCharacter: badInput(
    '{label:term} contains a control or broken character.',
    '{label:term}包含控制字符或损坏的字符。',
  ),
  dayCountOutOfRange: badInput(
    'This must be a whole number of days, from 1 to {most}.',
    '必须是 1 至 {most} 之间的整数（天）。',
  ),
  emptyText: badInput('{label:term} can not be empty.', '{label:term}不能为空。'),
  invisibleCharacter: badInput('{label:term} contains an invisible character.', '{label:term}包含不可见字符。'),
  limitOutOfRange: badInput(
    'The limit must be a whole number from 1 to {most}.',
    'limit 必须是 1 至 {most} 之间的整数。',
    'limit',
  ),

  listTooLong: badInput('At most {most} items fit in one list.', '每个列表最多 {most} 项。'),
  minuteCountOutOfRange: badInput(
    'This must be a whole number of minutes, from 1 to {most}.',
    '必须是 1 至 {most} 之间的整数（分钟）。',
  ),
  notANext: badInput('This must be the value of "next" in an earlier answer.', '必须是之前结果中 next 的值。', 'after'),
  offsetOutOfRange: badInput(
    'The offset must be a whole number from 0 to {most}.',
    'offset 必须是 0 至 {most} 之间的整数。',
    'offset',
  ),
  textTooLong: badInput('{label:term} is longer than {most} characters.', '{label:term}不能超过 {most} 个字符。'),
};
