import { badInput, remark } from '../wording.ts';

export const setUpShape = {
  oneSetUpOnly: badInput('One request may plan or apply only one set-up.', '每个请求只能计划或应用一份配置。'),
  setUpExpectsFlag: remark('Write true or false here.', '此处应填写 true 或 false。'),
  setUpExpectsKeys: remark(
    'Write keys with values here, as in { key: value }.',
    '此处应填写键和值，例如 { key: value }。',
  ),
  setUpExpectsList: remark('Write a list here, as in [one, two].', '此处应填写列表，例如 [one, two]。'),
  setUpExpectsNumber: remark('Write a whole number here, in digits alone.', '此处应填写整数，且只含数字。'),
  setUpExpectsSecret: remark(
    'Send a secret as an object with the key value.',
    '请以对象形式发送密钥，并将其放在键 value 中。',
  ),
  setUpExpectsText: remark(
    'Write one text here. Put it in quotes if it has a colon or a bracket.',
    '此处应填写一段文本。如果其中有冒号或括号，请加上引号。',
  ),
  setUpExpectsTime: remark(
    'Write a date and a time with a zone here, such as 2031-01-31T18:00:00Z.',
    '此处应填写带时区的日期和时间，例如 2031-01-31T18:00:00Z。',
  ),
  setUpGrantOfNothing: remark(
    'This grant gives nothing. Add a portal, a role or both.',
    '此授权没有授予任何内容。请添加 portal、role 或两者。',
  ),
  setUpKeyMissing: remark('The key {key} is missing. Add it.', '缺少键 {key}，请添加。'),
  setUpKeyMisspelt: remark('Unknown key {name:quoted}.', '未知的键 {name:quoted}。'),
  setUpKeyNeedsKey: remark(
    'The key {key} goes with {other}. Add the one or remove the other.',
    '键 {key} 必须与 {other} 一起使用。请添加后者或删除前者。',
  ),
  setUpKeyUnknown: remark(
    'Unknown key {name:quoted}. Choose from: {known:list}.',
    '未知的键 {name:quoted}。可用的键有：{known:list}。',
  ),
  setUpNotPacked: remark(
    'Send a set-up as an object, or as its JSON in gzip and then in base64.',
    '请以对象形式发送配置，或将其 JSON 先用 gzip 压缩再用 base64 编码。',
  ),
  setUpOneOf: remark('Give exactly one of these keys: {keys:list}.', '以下键必须有且只有一个：{keys:list}。'),
  setUpTooLarge: remark(
    'A set-up may have {megabytes} MB of JSON and {most:count} values. Split it into several, each with its own name.',
    '一份配置最多可以有 {megabytes} MB 的 JSON 和 {most:count} 个值。请将其拆分为多份，并各自命名。',
  ),
  setUpUnresolved: remark(
    'A server reads no variable and no file for a caller. Send the value, as the command gatehouse apply does.',
    '服务器不会替调用方读取环境变量或文件。请像 gatehouse apply 命令那样直接发送值。',
  ),
  setUpValueMissing: remark('The value is missing. Give one, or remove this.', '缺少值。请填写，或删除此项。'),
};
