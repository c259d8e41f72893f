import { remark } from '../wording.ts';

export const expectations = {
  expectationHidden: remark(
    'You may not see who holds what on {on:scope}, so this line cannot be checked.',
    '你无权查看谁在 {on:scope} 上持有什么权限，因此无法检查这一行。',
  ),
  expectedCan: remark(
    '{holder:quoted} would not have {permission:name} on {on:scope}. {why:english}',
    '{holder:quoted} 将不会在 {on:scope} 上拥有 {permission:name}。',
  ),
  expectedCannot: remark(
    '{holder:quoted} would have {permission:name} on {on:scope}. {why:english}',
    '{holder:quoted} 将会在 {on:scope} 上拥有 {permission:name}。',
  ),
};
