// The build puts this in the place of the domain's catalogue. The server's answers are in English, so only a reader of
// Chinese needs it, and they get the English if it does not arrive.
import type { Wording } from '../../../domain/reasons/wording.ts';
import { base, isChinese } from '../shell.ts';

export const REASONS: Readonly<Record<string, Pick<Wording, 'en' | 'zh'>>> = isChinese
  ? await fetch(`${base}/assets/reasons.json`)
      .then((response) => (response.ok ? response.json() : {}))
      .catch(() => ({}))
  : {};
