import { useEffect, useState } from 'preact/hooks';
import { query, signInAgain } from './api/client.ts';
import { WHO_AM_I } from './api/sessions.ts';
import { base } from './shell.ts';
import { useViewer } from './viewer.ts';

/** Ahead of the frame's own reload at 60 s, which stops for good at the first error page. */
const BEAT_MS = 55_000;

async function confirmSession(userId: string): Promise<void> {
  // An outage is no reason to leave the page; the next beat asks again.
  const answer = await query(WHO_AM_I, {}).catch(() => null);
  if (!answer) return;
  if (!answer.me) await signInAgain();
  else if (answer.me.userId !== userId) location.reload();
}

/** A frame and not a request, because single sign-on may renew the session by way of its own server. */
export function Heartbeat() {
  const { userId } = useViewer().me;
  const [beat, setBeat] = useState(0);
  useEffect(() => {
    const next = (): void => setBeat((count) => count + 1);
    const onReturn = (): void => void (document.hidden || next());
    const timer = setInterval(next, BEAT_MS);
    document.addEventListener('visibilitychange', onReturn);
    return () => {
      clearInterval(timer);
      document.removeEventListener('visibilitychange', onReturn);
    };
  }, []);
  return (
    <iframe key={beat} hidden title="Heartbeat" src={`${base}/sso_heartbeat`} onLoad={() => confirmSession(userId)} />
  );
}
