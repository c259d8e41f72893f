import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { REPO_ROOT } from '../../support/processes.ts';

const docs = readdirSync(join(REPO_ROOT, 'docs'), { recursive: true, encoding: 'utf8' })
  .filter((name) => name.endsWith('.md'))
  .map((name) => join('docs', name));

const proseOf = (page) => readFileSync(join(REPO_ROOT, page), 'utf8').replace(/^( *)```.*\n[\s\S]*?^\1```$/gm, '');

/** As GitHub makes them: a heading that is repeated gets -1, -2 and so on. */
function anchorsIn(prose: string): string[] {
  const slugs = [...prose.matchAll(/^#+ (.+)$/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-'),
  );
  return slugs.map((slug, i) => {
    const earlier = slugs.slice(0, i).filter((other) => other === slug).length;
    return earlier > 0 ? `${slug}-${earlier}` : slug;
  });
}

/** The relative links of a page, each with its file's path from the repository's root. */
function linksOf(page) {
  return [...proseOf(page).matchAll(/\]\((?![a-z]+:)([^)\s]+)\)/g)].map(([, link]) => {
    const [path, anchor] = link.split('#');
    return { link, anchor, file: path ? relative(REPO_ROOT, join(REPO_ROOT, dirname(page), path)) : page };
  });
}

const resolves = ({ file, anchor }) =>
  existsSync(join(REPO_ROOT, file)) && (anchor === undefined || anchorsIn(proseOf(file)).includes(anchor));

test('a missing file and a missing heading are seen', () => {
  expect(anchorsIn('# 1. In `node:http`, then\n## Use\n## Use')).toEqual(['1-in-nodehttp-then', 'use', 'use-1']);
  expect(resolves({ file: 'docs/nowhere.md', anchor: undefined })).toBe(false);
  expect(resolves({ file: 'README.md', anchor: 'nowhere' })).toBe(false);
});

test.each(['README.md', ...docs])('every relative link and anchor in %s resolves', (page) => {
  const broken = linksOf(page).filter((link) => !resolves(link));
  expect(broken.map(({ link }) => link)).toEqual([]);
});

test('the index links to every page', () => {
  const listed = ['docs/README.md', ...linksOf('docs/README.md').map(({ file }) => file)];
  expect(docs.filter((page) => !listed.includes(page))).toEqual([]);
});
