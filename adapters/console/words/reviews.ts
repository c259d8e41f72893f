import { say } from '../shell.ts';
import { counted } from './common.ts';

const items = (count: number): string => say(counted(count, 'item', 'items'), `${count} 项`);

export const reviews = {
  about: say(
    'Those who could take access away say whether it is still needed.',
    '由有权收回权限的人确认每项权限是否仍然需要。',
  ),
  none: say('There is no review for you to see.', '没有您可查看的审查。'),
  start: say('Start a review', '发起审查'),
  begin: say('Start', '发起'),
  started: say('The review has started.', '审查已发起。'),
  company: say('The whole company', '全公司'),
  nameIt: say('Say which one.', '请填写名称。'),
  due: say('Due', '截止日期'),
  repeats: say('Repeats', '重复'),
  every: (months: number | null) =>
    months ? say(months > 1 ? `Every ${months} months` : 'Every month', `每 ${months} 个月`) : say('No', '不重复'),
  next: (date: string) => say(`Next on ${date}`, `下一轮：${date}`),
  round: (round: number) => say(`Round ${round}`, `第 ${round} 轮`),
  removeUndecided: say('Close it when it is due, and remove what is undecided', '到期时自动结束，并移除未决定的权限'),
  ifUndecided: say('What is undecided at the close', '结束时未决定的权限'),
  stays: say('Stays', '保留'),
  isRemoved: say('Is removed', '移除'),
  closesItself: say('It then closes by itself.', '到期时自动结束。'),
  startedOn: say('Started', '发起时间'),
  closedOn: say('Closed', '结束时间'),
  open: say('Open', '进行中'),
  overdue: say('Overdue', '已逾期'),
  closed: say('Closed', '已结束'),
  waitsForYou: say('Waits for you', '待您审查'),
  waiting: (count: number) =>
    say(counted(count, 'review waits for you', 'reviews wait for you'), `有 ${count} 个审查待您处理`),
  waitsUntil: (name: string, date: string) =>
    say(`The review “${name}” waits for you. It is due on ${date}.`, `审查“${name}”待您处理，截止日期为 ${date}。`),
  goThere: say('Review access', '前往审查'),

  progress: say('Progress', '进度'),
  settled: (count: number, total: number) =>
    say(`${count.toLocaleString('en')} of ${total.toLocaleString('en')} settled`, `已处理 ${count} / ${total} 项`),
  csv: say('Download the CSV', '下载 CSV'),
  summary: say('Printable summary', '可打印的摘要'),
  close: say('Close the review', '结束审查'),
  closing: (name: string, pending: number, removes: boolean) => ({
    title: say(`Close ${name}?`, `结束 ${name}？`),
    loss:
      say('A closed review can not change. ', '审查结束后无法再更改。') +
      (pending === 0
        ? ''
        : removes
          ? say(
              `Of what is undecided (${items(pending)}), all that you could remove by hand will be removed. Your own access stays, as does that of a last owner or super admin.`,
              `未决定的 ${items(pending)}权限中，您有权移除的都将被移除。您自己的权限，以及最后一位负责人或超级管理员的权限会保留。`,
            )
          : say(
              `What is undecided stays, and is marked so: ${items(pending)}.`,
              `未决定的 ${items(pending)}权限将保留，并标记为未决定。`,
            )),
    action: say('Close the review', '结束审查'),
    done: say('The review is closed.', '审查已结束。'),
  }),
  stopping: (name: string) => ({
    title: say(`Stop repeating ${name}?`, `停止重复 ${name}？`),
    loss: say('No later round will start. An open one stays open.', '之后不再发起新的一轮，进行中的一轮不受影响。'),
    action: say('Stop repeating', '停止重复'),
    done: say('It will not repeat.', '已停止重复。'),
  }),

  items: say('Items', '条目'),
  aboutItems: say(
    'A removal takes effect at once. In the list, the arrow keys move between rows.',
    '移除会立即生效。在列表中可用上下方向键切换行。',
  ),
  show: say('Show', '显示'),
  lists: {
    TO_DECIDE: say('For me to decide', '待我决定'),
    MINE: say('All of mine', '我负责的全部'),
    ALL: say('Everyone’s', '所有人的'),
  },
  searchBy: say('Holder, role, group or app', '持有者、角色、用户组或应用'),
  unusedFor: (days: number) => say(`Not for ${days} days`, `${days} 天未使用`),
  allDecided: say('Nothing waits for your decision.', '没有待您决定的条目。'),
  noItems: say('No item matches.', '没有符合条件的条目。'),
  what: say('Access', '权限'),
  decision: say('Decision', '决定'),
  since: say('Since, and why', '时间与理由'),
  givenBy: (name: string) => say(`by ${name}`, `授予人：${name}`),
  until: (date: string) => say(`until ${date}`, `有效期至 ${date}`),
  lastUsed: say('Last used', '最近使用'),
  notKnown: say('Not known', '无法得知'),
  whyNotKnown: {
    APOLLO: say('Apollo decides by it', '由 Apollo 自行判断'),
    TOLD: say('sent in a claim or a header', '通过声明或请求头发给门户'),
    PROGRAM: say('another program decides', '由其他程序判断'),
  },
  neverUsed: say('Never', '从未使用'),
  unusedSince: (date: string) => say(`Not since recording began on ${date}`, `自 ${date} 开始记录以来未使用`),
  memberOf: say('Member of', '所属用户组'),
  moreRoles: (count: number) => say(`and ${count} more`, `另有 ${count} 个`),
  states: {
    PENDING: say('Waiting', '待决定'),
    KEPT: say('Kept', '已保留'),
    REMOVED: say('Removed', '已移除'),
    TASK: say('To remove at its source', '待在来源处移除'),
    DONE: say('Removed at its source', '已在来源处移除'),
    GONE: say('Ended otherwise', '已另行终止'),
    UNDECIDED: say('Undecided', '未决定'),
  },
  byClose: say('undecided at the close', '结束时未决定'),
  droppedSince: say('It has been removed since.', '此后已被移除。'),
  noReviewer: say('Only its holder could remove it.', '只有持有者本人能移除。'),
  tasks: say('Tasks', '待办'),
  aboutTasks: say(
    'Gatehouse can not remove these. Remove each in the directory, at the provider or in the settings, and its task is then done.',
    'Gatehouse 无法移除这些权限。请在目录、身份提供方或配置中移除，之后待办即告完成。',
  ),

  keep: say('Keep', '保留'),
  selected: (count: number) => say(`${count} selected`, `已选 ${count} 项`),
  selectMatching: say('Select all that match', '全选符合条件的条目'),
  firstSelected: (count: number) => say(`The first ${items(count)} are selected.`, `已选择前 ${items(count)}。`),
  withSelected: say('Actions for the selected items', '对所选条目的操作'),
  keepThese: (count: number) => say(`Keep ${items(count)}?`, `保留 ${items(count)}？`),
  removeThese: (count: number) => say(`Remove ${items(count)}?`, `移除 ${items(count)}？`),
  aboutRemoving: say(
    'The access ends at once, and the review can not give it back.',
    '权限将立即终止，且无法通过审查恢复。',
  ),
  aboutGroups: say('A group’s role is taken from all its members.', '移除用户组的角色会影响其所有成员。'),
  aboutOutside: (count: number) =>
    say(
      `What an outside source or the settings give becomes a task, and lasts until it is removed there: ${items(count)}.`,
      `其中 ${items(count)}来自外部来源或配置，将成为待办，在来源处移除之前仍然有效。`,
    ),
  causesDrift: say(
    'An ordinary apply will not give it back, but each plan lists it as drift until it is taken out of the file.',
    '正常应用配置时不会恢复此权限，但在从文件中删除之前，每次计划都会将其列为与文件不一致。',
  ),
  noteHint: say('It goes into the evidence.', '将写入审计证据。'),
  outcome: (state: string, count: number) => say(`${state}: ${items(count)}.`, `${state}：${items(count)}。`),
};
