import { hrefOf, navigate } from '../router.tsx';
import { Button } from '../ui/button.tsx';
import { useViewer } from '../viewer.ts';
import { audit } from '../words/audit.ts';

/** Opens all that the log has about a user id or `service:NAME`, for those who may read it. */
export function AuditButton({ about }: { about: string }) {
  if (!useViewer().hasDuty('audit')) return null;
  return <Button onClick={() => navigate(hrefOf('audit', { about }))}>{audit.whatHappened}</Button>;
}
