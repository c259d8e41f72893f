import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vite';
import { REASONS } from '../../domain/reasons/catalogue.ts';

/** The catalogue of reasons becomes a file of data, which `words/fetched-reasons.ts` reads in its place. */
const reasonsApart = {
  name: 'reasons-apart',
  enforce: 'pre',
  resolveId: (source) =>
    source.endsWith('/catalogue.ts') ? fileURLToPath(new URL('words/fetched-reasons.ts', import.meta.url)) : null,
  generateBundle() {
    const texts = Object.entries(REASONS).map(([reason, { en, zh }]) => [reason, { en, zh }]);
    this.emitFile({ type: 'asset', fileName: 'reasons.json', source: JSON.stringify(Object.fromEntries(texts)) });
  },
};

// One script and one style sheet under fixed names, which the page in adapters/http/routes/console.ts links to.
export default defineConfig({
  plugins: [reasonsApart],
  build: {
    outDir: '../../dist/console',
    emptyOutDir: true,
    modulePreload: false,
    rolldownOptions: {
      input: 'main.tsx',
      output: { entryFileNames: 'console.js', assetFileNames: 'console[extname]' },
    },
  },
});
