import { defineConfig } from 'vite';

// One script and one style sheet under fixed names, which the page in adapters/http/routes/console.ts links to.
export default defineConfig({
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
