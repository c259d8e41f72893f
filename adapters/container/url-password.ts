/** Puts `standIn` in place of all between the first "//" and the last "@", since a password may hold either. */
export function withoutUrlPassword(text: string, standIn = ''): string {
  const [start, end] = [text.indexOf('//'), text.lastIndexOf('@')];
  return start >= 0 && end > start ? text.slice(0, start + 2) + standIn + text.slice(end + 1) : text;
}
