// Prints the files that are derived from the code. With --check it fails if one of them is stale instead.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { printSchema } from 'graphql';
import { z } from 'zod';
import { settingGroups } from '../dist/adapters/container/settings/definitions.js';
import { variableOf } from '../dist/adapters/container/settings/setting.js';
import { schema } from '../dist/adapters/graphql/schema.js';
import { policySchema } from '../dist/adapters/policy/policy-schema.js';
import { setUpJsonSchema } from '../dist/adapters/set-up/json-schema.js';
import { DEFENCES } from '../dist/domain/defences.js';
import { REASONS } from '../dist/domain/reasons/catalogue.js';
import { slotsIn } from '../dist/domain/reasons/explanation.js';

const MARK = '<!-- The tables below are printed from the code by `npm run generate`. -->';

function settingsPage() {
  const tables = Object.entries(settingGroups).map(([heading, group]) => {
    const rows = Object.entries(group).map(([name, { fallback, isSecret, doc }]) => {
      return `| \`${variableOf(name)}\`${isSecret ? ' (secret)' : ''} | ${fallback ? `\`${fallback}\`` : ''} | ${doc} |`;
    });
    return [`## ${heading}`, '', '| Setting | Default | Meaning |', '|---|---|---|', ...rows].join('\n');
  });
  const [introduction] = readFileSync('docs/reference/settings.md', 'utf8').split(MARK);
  return `${introduction}${MARK}\n\n${tables.join('\n\n')}\n`;
}

function securityPage() {
  const rows = Object.entries(DEFENCES).map(
    ([name, { changes, canBreak = '' }]) => `| \`${name}\` | ${changes} | ${canBreak} |\n`,
  );
  const table = `| Defence | What changes | What it can break |\n|---|---|---|\n${rows.join('')}`;
  const page = readFileSync('docs/reference/security.md', 'utf8');
  const [printed, mark] = page.match(/(<!-- This table is printed .*\n\n)(?:\|.*\n)*/) ?? [];
  if (!mark) throw new Error('docs/reference/security.md has lost the comment above its table of defences.');
  return page.replace(printed, () => mark + table);
}

function reasonsPage() {
  const rows = Object.entries(REASONS)
    .sort(([a], [b]) => a.localeCompare(b, 'en'))
    .map(([name, { code, en, zh }]) => {
      const sent = slotsIn(en + zh).filter(({ format }) => format !== 'english');
      const values = [...new Set(sent.map((slot) => `\`${slot.name}\``))].join(', ');
      const message = en
        .replace(/\{\w+:english\}/g, '…')
        .replace(/\{(\w+):\w+\}/g, '{$1}')
        .replace(/[*\\]/g, '\\$&');
      return `| \`${name}\` | ${code ? `\`${code}\`` : ''} | ${values} | ${message} |\n`;
    });
  const [introduction] = readFileSync('docs/reference/reasons.md', 'utf8').split(MARK);
  return `${introduction}${MARK}\n\n| Reason | Code | Values | Message |\n|---|---|---|---|\n${rows.join('')}`;
}

const files = {
  'schema.graphql': `${printSchema(schema)}\n`,
  'docs/policy.schema.json': `${JSON.stringify(z.toJSONSchema(policySchema, { target: 'draft-7' }), null, 2)}\n`,
  'docs/set-up.schema.json': `${JSON.stringify(setUpJsonSchema(), null, 2)}\n`,
  'docs/reference/settings.md': settingsPage(),
  'docs/reference/security.md': securityPage(),
  'docs/reference/reasons.md': reasonsPage(),
};

for (const [path, content] of Object.entries(files)) {
  if (existsSync(path) && readFileSync(path, 'utf8') === content) continue;
  if (process.argv.includes('--check')) {
    console.error(`${path} is stale. Run: npm run generate`);
    process.exitCode = 1;
  } else {
    writeFileSync(path, content);
  }
}
