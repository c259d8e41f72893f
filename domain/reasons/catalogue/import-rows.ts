import { badInput, remark } from '../wording.ts';

export const importRows = {
  cellNotAnEmail: badInput('This is not an email address.', '这不是有效的邮箱地址。'),
  commentsSkipped: remark(
    'Lines that start with # were skipped, the first at line {line}.',
    '已跳过以 # 开头的行，第一处在第 {line} 行。',
  ),
  disablingSelf: remark('You can not disable yourself.', '您不能停用自己。'),
  enablesAgain: remark(
    'Disabled accounts that the file enables: {count:count}. Each gets all of its roles back at once.',
    '文件会重新启用 {count:count} 个已停用的账号，其全部角色将立即恢复。',
  ),
  encodingGuessed: remark(
    'The file does not name its encoding. If names look wrong in {encoding}, give another.',
    '文件未标明编码。如果姓名按 {encoding} 显示有误，请选择其他编码。',
  ),
  ignoredColumns: remark(
    'Ignored columns: {titles:quotedList}. Known are: {known:list}.',
    '已忽略的列：{titles:quotedList}。可识别的列有：{known:list}。',
  ),
  lineBreakInPassword: badInput('The password has a line break. Is a quote open?', '密码中有换行，是否有引号未闭合？'),
  manyIgnoredColumns: remark(
    'Ignored columns: {titles:quotedList}, and {more} more. Known are: {known:list}.',
    '已忽略的列：{titles:quotedList} 及另外 {more} 列。可识别的列有：{known:list}。',
  ),
  notAnHtpasswdEntry: remark('Write NAME:HASH.', '请写成“用户名:哈希”。'),
  notAUserRow: remark(
    'This looks like a remark, or a row with another separator, and not like a user.',
    '此行看起来是备注，或使用了其他分隔符，不像是用户。',
  ),
  notBcrypt: remark(
    'This is not a whole bcrypt hash of cost {least} to {most}, such as "htpasswd -B" makes. Leave it blank to create the account without a password.',
    '这不是完整的、成本因子为 {least} 至 {most} 的 bcrypt 哈希（如“htpasswd -B”所生成的）。留空则创建没有密码的账号。',
  ),
  notYesOrNo: badInput(
    'Write yes or no, true or false, 1 or 0, 是 or 否.',
    '请填写“是”或“否”、yes 或 no、true 或 false、1 或 0。',
  ),
  oneSheetRead: remark(
    'The workbook has {sheets} sheets, and only sheet {sheet} was read.',
    '工作簿有 {sheets} 个工作表，只读取了第 {sheet} 个。',
  ),
  passwordAndHash: badInput(
    'Give a password or a password_hash, not both.',
    'password 和 password_hash 只能填写其中一个。',
  ),
  repeatedUsername: remark('Line {line} has this username already.', '第 {line} 行已有此用户名。'),
  roundedUsername: badInput(
    'A spreadsheet has rounded this username as a number. Format the column as text and type it again.',
    '电子表格把此用户名当作数字做了舍入。请把该列设为文本格式后重新输入。',
  ),
  rowOfOutsider: remark('This account belongs to {source} and is edited there.', '此账号属于 {source}，请在那里修改。'),
  serviceAccountsLeftOut: remark('Service accounts were left out: {count}.', '已略过 {count} 个服务账号。'),
  tooManyCells: remark(
    'The row has more cells than the header. Put a cell that has a separator in quotes.',
    '此行的单元格比表头多。请给含有分隔符的单元格加上引号。',
  ),
  tooManyGroupsInRow: badInput('A user can be in at most {most} groups.', '每个用户最多加入 {most} 个用户组。'),
  unclearStatus: remark(
    'The value under {title:quoted} is not understood. Write active or disabled, or say what the column means.',
    '无法识别 {title:quoted} 列的值。请填写“启用”或“停用”，或指明该列的含义。',
  ),
  unjoinedGroups: remark(
    "PowerShell wrote the name of a type in place of the groups, so there are none. Export them as ($_.MemberOf -join ';').",
    "PowerShell 在用户组的位置写入了类型名，因此没有读到用户组。请用 ($_.MemberOf -join ';') 导出。",
  ),
  usernamesFromColumn: remark('The usernames are from the column {title:quoted}.', '用户名取自 {title:quoted} 列。'),
};
