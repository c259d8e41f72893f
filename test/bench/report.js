// A row is { what, figure, target, isMet }. One with no target is there for scale.

export function median(numbers) {
  const sorted = numbers.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

export function number(value) {
  return value.toLocaleString('en', value >= 100 ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: 3 });
}

export const times = (ratio) => `${number(ratio)}x`;
export const percent = (ratio) => `${number(ratio * 100)}%`;

export function markdownTable(rows) {
  const verdict = ({ target, isMet }) => (target === undefined ? '' : isMet ? 'met' : '**missed**');
  const cells = rows.map((row) => [row.what, row.figure, row.target ?? '', verdict(row)]);
  const lines = [['What', 'Measured', 'Target', 'Result'], ['---', '---', '---', '---'], ...cells];
  return lines.map((line) => `| ${line.join(' | ')} |`).join('\n');
}
