import { isChinese, language } from '../shell.ts';

/** The browser's own kind of English, for its order of day and month. */
export const locale = (!isChinese && navigator.languages.find((tag) => /^en-[a-z]{2}$/i.test(tag))) || language;

const exact = new Intl.DateTimeFormat(locale, { dateStyle: 'medium', timeStyle: 'medium' });
const day = new Intl.DateTimeFormat(locale, { dateStyle: 'medium' });
const relative = new Intl.RelativeTimeFormat(locale, { numeric: 'auto' });

export const exactTime = (iso: string): string => exact.format(new Date(iso));

export const dayOf = (iso: string): string => day.format(new Date(iso));

export const Day = ({ at }: { at: string }) => <time dateTime={at}>{dayOf(at)}</time>;

export function relativeTime(iso: string): string {
  const minutes = Math.round((Date.parse(iso) - Date.now()) / 60_000);
  if (minutes === 0) return relative.format(0, 'second');
  if (Math.abs(minutes) < 60) return relative.format(minutes, 'minute');
  if (Math.abs(minutes) < 48 * 60) return relative.format(Math.round(minutes / 60), 'hour');
  return relative.format(Math.round(minutes / (24 * 60)), 'day');
}

export function Time({ at, isExact }: { at: string; isExact?: boolean }) {
  return (
    <time dateTime={at} title={isExact ? at : exactTime(at)}>
      {isExact ? exactTime(at) : relativeTime(at)}
    </time>
  );
}
