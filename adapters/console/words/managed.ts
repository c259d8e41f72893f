import { say } from '../shell.ts';

/** For what a set-up file manages. */
export const managed = {
  mark: (name: string) => say(`Set-up: ${name}`, `配置：${name}`),
  by: (name: string) => say(`The set-up “${name}” manages this. `, `此项由配置“${name}”管理。`),
  changeIn: say('Change it in ', '如需更改，请修改 '),
  itsFile: say('its file', '其配置文件'),
  commit: (commit: string) => say(` (commit ${commit})`, `（提交 ${commit}）`),
  end: say('. ', '。'),
  secretStays: say(
    'A secret that is made here replaces the file’s, until the secret in the file is changed.',
    '在此处生成的密钥会取代文件中的密钥，直到文件中的密钥再次更改。',
  ),
  willBeMadeAnew: say(
    'Unless it is removed there too, the next apply will make a new one, with only what the file gives it.',
    '如果不同时从文件中移除，下次应用配置时会新建一个，且只包含文件中给出的内容。',
  ),
  willBeUndone: say(
    'A change here works at once, but the next apply will undo it unless the file is changed too.',
    '在此处所做的更改会立即生效，但如果不同时修改文件，下次应用配置时会被还原。',
  ),
};
