import { toCsv } from '../../../system/csv.ts';
import { AUDIT, type AuditEntry, type AuditFilter } from '../../api/audit.ts';
import { query } from '../../api/client.ts';
import { readUpTo } from '../../api/paging.ts';
import { Button } from '../../ui/button.tsx';
import { closeDialog, Dialog, showDialog } from '../../ui/dialog.tsx';
import { download } from '../../ui/download.ts';
import { toast } from '../../ui/toast.tsx';
import { audit } from '../../words/audit.ts';
import { common } from '../../words/common.ts';

const MOST_ENTRIES = 100_000;

const COLUMNS = [
  'at',
  'kind',
  'actor',
  'via',
  'address',
  'targetType',
  'target',
  'before',
  'after',
  'confirmed',
  'earlierNamesakes',
  'setUp',
] as const;

function cellsOf(entry: AuditEntry): string[] {
  return COLUMNS.map((column) => entry[column] ?? '').map((it) => (typeof it === 'string' ? it : JSON.stringify(it)));
}

export async function exportAudit(filter: AuditFilter, onProgress: (count: number) => void): Promise<void> {
  const { items, hasMore } = await readUpTo(MOST_ENTRIES, async (page) => {
    const read = (await query(AUDIT, { ...filter, ...page })).audit;
    onProgress(page.offset + read.items.length);
    return read;
  });
  // An entry written meanwhile pushes the list down, so a page may repeat the end of the one before.
  const entries = [...new Map(items.map((entry) => [entry.id, entry])).values()];
  const name = `gatehouse-audit-${new Date().toISOString().slice(0, 10)}.csv`;
  download(name, 'text/csv;charset=utf-8', toCsv([COLUMNS, ...entries.map(cellsOf)]));
  if (!hasMore) return toast(audit.exported(entries.length));
  showDialog(
    <Dialog title={audit.exported(entries.length)}>
      <p>{audit.exportCutShort}</p>
      <div class="actions">
        <Button onClick={closeDialog}>{common.close}</Button>
      </div>
    </Dialog>,
  );
}
