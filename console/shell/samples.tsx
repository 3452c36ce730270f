import { type ReactNode, useState } from 'react';
import { useSession } from '../data/session.js';

/** Under `tollgraph dev` only. */
export function Samples(): ReactNode {
  const { key } = useSession();
  const [note, setNote] = useState(
    'Sample data. Send a signed webhook for Lighthouse Studio, and watch the page change.',
  );

  async function send(action: string): Promise<void> {
    const response = await fetch(`/console/dev/samples/${action}`, {
      method: 'POST',
      headers: { authorization: `Bearer ${key}` },
    }).catch(() => null);
    setNote(
      response?.ok
        ? `Sent Lighthouse Studio's ${action} to /webhooks/clerk.`
        : `The sample ${action} could not be sent.`,
    );
  }

  return (
    <aside className="samples">
      <span role="status">{note}</span>
      <div className="actions">
        <button onClick={() => void send('checkout')}>Send a checkout</button>
        <button onClick={() => void send('cancellation')}>Send a cancellation</button>
      </div>
    </aside>
  );
}
