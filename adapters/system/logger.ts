import { type Logger, pino } from 'pino';

export type { Logger };

export interface LogOptions {
  readonly logLevel: string;
  readonly logFormat: 'auto' | 'json' | 'text';
}

// Libraries hang requests, tokens and responses on their errors, so only the parts that explain a fault are kept.
function describeError(error: unknown, depth = 0): object {
  if (!(error instanceof Error)) return { message: String(error) };
  const { name, message, stack, code } = error as NodeJS.ErrnoException;
  const cause = error.cause instanceof Error && depth < 3 ? describeError(error.cause, depth + 1) : undefined;
  return { type: name, code, message, stack: name === 'GatehouseError' ? undefined : stack, cause };
}

/** Writes to standard error, which leaves standard output to what a command prints. */
export async function createLogger({ logLevel, logFormat }: LogOptions): Promise<Logger> {
  const options = {
    level: logLevel,
    timestamp: pino.stdTimeFunctions.isoTime,
    formatters: { level: (level: string) => ({ level }) },
    serializers: { err: (error: unknown) => describeError(error) },
  };
  if (logFormat === 'json' || (logFormat === 'auto' && !process.stderr.isTTY)) return pino(options, process.stderr);
  const { default: pretty } = await import('pino-pretty');
  return pino(options, pretty({ destination: process.stderr, ignore: 'pid,hostname', singleLine: true }));
}
