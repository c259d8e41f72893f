// V8 sizes its heap for a machine that it has to itself. These settings are the command's: the library leaves V8 alone.
import { setFlagsFromString } from 'node:v8';

const START_UP_MS = 3000;

// By default the heap may grow to four times what is live before it is collected.
setFlagsFromString('--heap-growing-percent=25');

// Loading the code would grow the young generation to its full 32 MB, which an idle server then keeps.
setFlagsFromString('--semi-space-growth-factor=1');
setTimeout(() => setFlagsFromString('--semi-space-growth-factor=2'), START_UP_MS).unref();
