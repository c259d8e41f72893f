// Validates each graphql(`…`) in a folder against schema.graphql. Inferred types alone let a wrong argument through.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { concatAST, parse, Source, validate } from 'graphql';
import { schema } from './schema.js';

const folder = process.argv[2] ?? fileURLToPath(new URL('..', import.meta.url));

function documentsIn(path) {
  const text = readFileSync(path, 'utf8');
  return [...text.matchAll(/\bgraphql\(\s*`([^`]*)`/dg)].map((match) => {
    const line = text.slice(0, match.indices[1][0]).split('\n').length;
    return parse(new Source(match[1], path, { line, column: 1 }));
  });
}

const sources = readdirSync(folder, { recursive: true }).filter((name) => /\.tsx?$/.test(name));
const errors = validate(schema, concatAST(sources.flatMap((name) => documentsIn(join(folder, name)))));
for (const error of errors) console.error(`${error}\n`);
if (errors.length > 0) process.exitCode = 1;
