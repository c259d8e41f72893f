// Rendering GraphiQL leaves about 70 MB behind, and 20 MB even from a thread, so a short-lived process does it.
import { fork } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { renderGraphiql } from '../graphql/graphiql.ts';
import { type StaticContent, staticContent } from './static-content.ts';

const TASK = '--render-graphiql';
const TIMEOUT_MS = 60_000;

const render = async (): Promise<StaticContent> =>
  staticContent('text/html; charset=utf-8', await renderGraphiql('graphql'));

function renderApart(): Promise<StaticContent> {
  return new Promise((resolve, reject) => {
    const child = fork(fileURLToPath(import.meta.url), [TASK], {
      env: {},
      execArgv: [],
      stdio: 'ignore',
      serialization: 'advanced',
      timeout: TIMEOUT_MS,
    });
    child.on('error', reject).on('close', reject);
    child.on('message', (page) => {
      resolve(page as StaticContent);
      child.disconnect();
    });
  });
}

/** Renders it here if no process can be started, or this file can not run alone: as TypeScript, or in a bundle. */
export function graphiqlPage(): Promise<StaticContent> {
  return import.meta.url.endsWith('/graphiql-page.js') ? renderApart().catch(render) : render();
}

if (process.argv[2] === TASK) {
  // The listener keeps the process alive until the page has arrived.
  process.on('disconnect', () => process.exit());
  void render().then((page) => process.send?.(page));
}
