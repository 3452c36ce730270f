import { createContext, useEffect, useState } from 'react';
import type { Tollgraph } from '../../client/index.js';
import { ActivityDocument, type ActivitySubscription } from './operations.generated.js';

export interface Activity {
  /** Newest first. */
  events: ActivitySubscription['billingEvents'][];
  error?: string;
}

export const ActivityContext = createContext<Activity>({ events: [] });

const KEPT_EVENTS = 12;
/** However busy the deployment, pages refresh no more often than this. */
const REFRESH_MS = 1000;
/** Some changes, such as a failed delivery, have no event. */
const IDLE_REFRESH_MS = 15_000;

/** Follows billing events for as long as the console is open. */
export function useActivity(
  client: Tollgraph,
  onRefused: () => void,
): { activity: Activity; revision: number } {
  const [activity, setActivity] = useState<Activity>({ events: [] });
  const [revision, setRevision] = useState(0);

  useEffect(() => {
    let refreshAt = Date.now() + IDLE_REFRESH_MS;
    const timer = setInterval(() => {
      if (Date.now() < refreshAt || document.hidden) return;
      refreshAt = Date.now() + IDLE_REFRESH_MS;
      setRevision((count) => count + 1);
    }, REFRESH_MS);
    const stop = client.watchEvents(
      ActivityDocument,
      {},
      ({ billingEvents }) => {
        refreshAt = 0;
        setActivity(({ events }) => ({ events: [billingEvents, ...events].slice(0, KEPT_EVENTS) }));
      },
      {
        onError: ({ code, message }) =>
          code === 'UNAUTHENTICATED'
            ? onRefused()
            : setActivity(({ events }) => ({ events, error: message })),
      },
    );
    return () => {
      clearInterval(timer);
      stop();
    };
  }, [client]);

  return { activity, revision };
}
