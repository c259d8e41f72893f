import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const FIXTURES = fileURLToPath(new URL('fixtures', import.meta.url));

/** Each folder of fixtures is one release. */
export const RELEASES = readdirSync(FIXTURES, { withFileTypes: true })
  .filter((entry) => entry.isDirectory())
  .map(({ name: version }) => {
    const path = (name) => join(FIXTURES, version, name);
    const text = (name) => readFileSync(path(name), 'utf8');
    return { version, path, text, json: (name) => JSON.parse(text(name)) };
  });
