import type { Bindings } from './bindings.ts';

/** A crash loses the uses of this long. Each save empties the caches of any other process that has the same SQLite file. */
const SAVE_INTERVAL_MS = 60_000;

/** Keeps storing which access has been used, for as long as the server runs, and once more when it stops. */
export async function keepRecordingUse({ useRecorder, logger, onClose }: Bindings): Promise<void> {
  const save = (): Promise<void> =>
    useRecorder
      .begin()
      .then(() => useRecorder.save())
      .catch((err: unknown) => logger.warn({ err }, 'The last uses of access could not be stored.'));
  await save();
  const timer = setInterval(save, SAVE_INTERVAL_MS).unref();
  onClose(() => {
    clearInterval(timer);
    return save();
  });
}
