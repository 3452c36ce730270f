import { GraphiQL } from 'graphiql';
import 'graphiql/setup-workers/vite';
import 'graphiql/style.css';
import { createClient } from 'graphql-ws/client';
import { type ReactNode, useEffect, useMemo } from 'react';
import { createTransport } from '@graphiql/toolkit';
import { useSession } from '../../data/session.js';
import { EXAMPLES } from './examples.js';

const TABS = EXAMPLES.map((query) => ({ query }));

export default function GraphiqlPage(): ReactNode {
  const { key } = useSession();
  const { socket, transport } = useMemo(() => {
    const headers = { authorization: `Bearer ${key}` };
    const wsClient = createClient({
      url: `${location.origin.replace(/^http/, 'ws')}/graphql`,
      connectionParams: headers,
    });
    return {
      socket: wsClient,
      transport: createTransport({
        url: '/graphql',
        headers,
        subscriptionClient: wsClient,
        supportedMethods: ['POST'],
        enableIncrementalDelivery: false,
      }),
    };
  }, [key]);
  useEffect(() => () => void socket.dispose(), [socket]);
  return (
    <div className="card editor">
      <title>GraphiQL · Tollgraph</title>
      {/* Operations can hold secrets, so they are kept no longer than the key is. */}
      <GraphiQL transport={transport} defaultTabs={TABS} storage={sessionStorage} />
    </div>
  );
}
