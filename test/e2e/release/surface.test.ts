import { REPO_ROOT } from '../../support/processes.ts';
import { commandBreaks } from './breaking-changes.ts';
import { loadBuild } from './build.ts';
import { RELEASES } from './releases.ts';
import { commandsOf, exportsOf, routesOf } from './surface.ts';

const today = await loadBuild(REPO_ROOT);

const goneFrom = (released, present) => released.filter((item) => !present.includes(item));

describe.each(RELEASES)('$version', (release) => {
  test('its commands, arguments and flags are kept', () => {
    expect(commandBreaks(release.json('commands.json'), commandsOf(today))).toEqual([]);
  });

  test('its routes are kept', async () => {
    expect(goneFrom(release.json('routes.json'), await routesOf(today))).toEqual([]);
  });

  test('its exports are kept', async () => {
    expect(goneFrom(release.json('exports.json'), await exportsOf(today))).toEqual([]);
  });
});

describe('the comparison of commands', () => {
  const flag = { short: null, value: 'none', isMandatory: false, default: null };
  const backup = { arguments: ['required'], flags: { '--json': flag } };
  const breaksAfter = (change) => commandBreaks({ backup }, change ? { backup: { ...backup, ...change } } : {});

  test.each([
    ['backup is gone', null],
    ['backup --json is gone', { flags: {} }],
    ['backup --json has changed', { flags: { '--json': { ...flag, value: 'required' } } }],
    ['backup --json has changed', { flags: { '--json': { ...flag, default: true } } }],
    ['backup --key is now mandatory', { flags: { '--json': flag, '--key': { ...flag, isMandatory: true } } }],
    ['backup takes other arguments', { arguments: [] }],
    ['backup takes other arguments', { arguments: ['required', 'required'] }],
  ])('sees that %s', (message, change) => {
    expect(breaksAfter(change)).toEqual([message]);
  });

  test('allows a new flag, a short form and an optional argument', () => {
    const flags = { '--json': { ...flag, short: '-j' }, '--quiet': flag };
    expect(breaksAfter({ flags, arguments: ['required', 'optional'] })).toEqual([]);
  });
});
