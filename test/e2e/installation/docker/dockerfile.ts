// Reads the part of the Dockerfile language that the project uses, and refuses the rest.

export function notUnderstood(what): never {
  throw new Error(`The stand-in for Docker does not understand: ${what}`);
}

/** Each as { keyword, flags, rest, line }. */
export function instructionsIn(text) {
  if (/^#\s*(syntax|escape)\s*=/i.test(text)) notUnderstood(text.split('\n')[0]);
  const lines = text
    .replace(/^\s*#.*\n/gm, '')
    .replace(/\\\n/g, '')
    .split('\n')
    .filter((line) => line.trim() !== '');
  return lines.map((line) => {
    const [, keyword, flags, rest] = /^([A-Z]+)((?: +--\S+)*) +(.+)$/.exec(line) ?? notUnderstood(line);
    const pairs = flags.split(' --').slice(1);
    return { keyword, flags: Object.fromEntries(pairs.map((pair) => pair.trim().split('='))), rest, line };
  });
}

function patternOf(glob) {
  if (!/^[\w.*-][\w.*/-]*$/.test(glob) || /\*\*(?!\/)|\/$/.test(glob)) notUnderstood(glob);
  const parts = { '**/': '(.*/)?', '*': '[^/]*', '.': '\\.' };
  // What matches a folder matches all that is in it.
  return new RegExp(`^${glob.replace(/\*\*\/|[*.]/g, (part) => parts[part])}(/|$)`);
}

/** Whether a .dockerignore leaves a path out. The last line that matches decides. */
export function ignoredBy(text) {
  const rules = text
    .split('\n')
    .filter((line) => line !== '' && !line.startsWith('#'))
    .map((line) => ({ ignores: !line.startsWith('!'), pattern: patternOf(line.replace(/^!/, '')) }));
  return (path) => rules.findLast(({ pattern }) => pattern.test(path))?.ignores ?? false;
}
