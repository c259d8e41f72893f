import pino from 'pino';

/** Turns the server's log on, and returns a function that gives what it has written since. */
export function watchLog(gatehouse) {
  const logger = gatehouse.deps.logger;
  const lines = [];
  logger.level = 'info';
  logger[pino.symbols.streamSym] = { write: (line) => lines.push(line) };
  return () => lines.join('').replaceAll('\\"', '"');
}
