import { GraphiQL } from 'graphiql';
import 'graphiql/setup-workers/vite';
import 'graphiql/style.css';
import { createClient } from 'graphql-ws/client';
import { type ComponentProps, type ReactNode, useEffect, useMemo } from 'react';
import { createGraphiQLFetcher } from '@graphiql/toolkit';
import { useSession } from '../../data/session.js';
import { EXAMPLES } from './examples.js';

type Storage = ComponentProps<typeof GraphiQL>['storage'];

const TABS = EXAMPLES.map((query) => ({ query }));

export default function GraphiqlPage(): ReactNode {
  const { key } = useSession();
  const { socket, fetcher } = useMemo(() => {
    const headers = { authorization: `Bearer ${key}` };
    const wsClient = createClient({
      url: `${location.origin.replace(/^http/, 'ws')}/graphql`,
      connectionParams: headers,
    });
    return {
      socket: wsClient,
      fetcher: createGraphiQLFetcher({
        url: '/graphql',
        headers,
        wsClient,
        enableIncrementalDelivery: false,
      }),
    };
  }, [key]);
  useEffect(() => () => void socket.dispose(), [socket]);
  return (
    <div className="card editor">
      <title>GraphiQL · Tollgraph</title>
      {/* Operations can hold secrets, so they are kept no longer than the key is. */}
      <GraphiQL fetcher={fetcher} defaultTabs={TABS} storage={sessionStorage as Storage} />
    </div>
  );
}
