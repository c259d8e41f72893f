import type { Finding } from '../../domain/sources/identity-source.ts';
import { mailerOf } from './mail.ts';
import { gapsIn, risksIn } from './safeguards.ts';
import type { Settings } from './settings/definitions.ts';

/** What `doctor` tries with no store, by the names under which it prints them. */
export const SETTING_CHECKS: Readonly<Record<string, (settings: Settings) => Promise<Finding[]>>> = {
  settings: async (settings) => [
    ...gapsIn(settings).map((message) => ({ ok: false, message })),
    ...risksIn(settings).map((message) => ({ ok: true, isWarning: true, message })),
  ],
  async mail(settings) {
    return mailerOf(settings)?.diagnose() ?? [];
  },
  // It sends nothing, since a receiver would take a test for an event.
  async webhook(settings) {
    if (!settings.webhookUrl) return [];
    await (await import('./webhooks.ts')).webhookReceiverOf(settings)?.close();
    return [
      { ok: true, message: `Audit entries are signed for ${settings.webhookUrl.origin}. Nothing was sent to it.` },
    ];
  },
};
