// Loaded into the server. It answers each message with the longest time since the last that the event loop was held.
import { readFileSync } from 'node:fs';

/** The clock stands while the thread waits for a core, since that is the doing of other programs. */
function now() {
  const [, waitedNs] = readFileSync('/proc/thread-self/schedstat', 'latin1').split(' ');
  return performance.now() - waitedNs / 1e6;
}

let [latest, longest] = [now(), 0];

function note() {
  const previous = latest;
  latest = now();
  longest = Math.max(longest, latest - previous);
}

setInterval(note, 2).unref();
process.on('message', () => {
  note();
  process.send(longest);
  longest = 0;
});
process.channel.unref();
