import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { definitions } from '../../../adapters/container/settings/definitions.ts';
import { settingsFromEnvironment } from '../../../adapters/container/settings/environment.ts';
import { readSettings } from '../../../adapters/container/settings/read-settings.ts';
import { ownFolder } from '../../support/running.ts';
import { RELEASES } from './releases.ts';
import { asJson } from './surface.ts';

describe.each(RELEASES)('the settings of $version', (release) => {
  test.each(Object.entries<any>(release.json('settings.json')))(
    '%s keeps its names, its default and the meaning of its values',
    async (name, { variable, default: fallback, hasFileForm, accepts }) => {
      const folder = await ownFolder();
      const fromLibrary = (text) => asJson(readSettings({ [name]: text })[name]);
      const fromVariables = (variables) =>
        asJson(readSettings(settingsFromEnvironment(variables, join(folder, '.env')))[name]);

      expect(definitions[name].fallback ?? null).toBe(fallback);
      expect(fromVariables({})).toEqual(fallback === null ? null : fromLibrary(fallback));
      for (const [text, value] of accepts) {
        expect([text, fromLibrary(text), fromVariables({ [variable]: text })]).toEqual([text, value, value]);
        if (!hasFileForm) continue;
        writeFileSync(join(folder, 'secret'), `${text}\n`);
        expect(fromVariables({ [`${variable}_FILE`]: join(folder, 'secret') })).toEqual(value);
      }
    },
  );
});
