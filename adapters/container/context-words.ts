import type { Defences } from '../../domain/defences.ts';
import type { ContextWords } from '../../domain/users/password.ts';
import type { Settings } from './settings/definitions.ts';

/** What a new password may not contain. The built-in words would refuse passwords that older scripts set. */
export function contextWordsOf(settings: Settings, defences: Defences): ContextWords {
  const { passwordWords, companyName = '', publicUrl } = settings;
  if (!defences.has('noCompanyWords')) return { words: passwordWords, includesUserId: false };
  const ofHost = publicUrl?.hostname.split('.').slice(0, -1) ?? [];
  return {
    words: ['gatehouse', 'apollo', companyName, ...companyName.split(/\s+/), ...ofHost, ...passwordWords],
    includesUserId: true,
  };
}
